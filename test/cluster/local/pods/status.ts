/** A pod's phase and conditions, derived from its containers' states. */
import type { ContainerStatus, PodCondition, PodStatus } from "kubernetes-types/core/v1";

export const now = (): string => new Date().toISOString().replace(/\.\d+/, "");

export interface Progress {
  readonly init: ContainerStatus[];
  readonly main: ContainerStatus[];
  /** No container runs, and none will again. */
  readonly over: boolean;
}

const succeeded = (container: ContainerStatus) => container.state?.terminated?.exitCode === 0;

export function phaseOf({ init, main, over }: Progress): PodStatus["phase"] {
  if (over) return [...init, ...main].every(succeeded) ? "Succeeded" : "Failed";
  return main.every((container) => !container.state?.waiting || container.lastState) ? "Running" : "Pending";
}

/** A condition that has not changed keeps its time. */
export function conditionsOf({ init, main }: Progress, previous: PodCondition[] = []): PodCondition[] {
  const ready = main.every((container) => container.ready);
  const truths = { PodScheduled: true, Initialized: init.every(succeeded), ContainersReady: ready, Ready: ready };
  return Object.entries(truths).map(([type, holds]) => {
    const status = holds ? "True" : "False";
    const unchanged = previous.find((condition) => condition.type === type && condition.status === status);
    return unchanged ?? { type, status, lastTransitionTime: now() };
  });
}
