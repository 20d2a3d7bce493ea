/** The life of one pod: schedule, mount, run the init containers and then the others, restart, terminate, delete. */
import { once } from "node:events";
import { appendFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Container, ContainerState, ContainerStatus, PodCondition } from "kubernetes-types/core/v1";
import { api, ApiError } from "../api";
import { GATEWAY, logPath, statePath } from "../layout";
import { createPodNetwork, type PodNetwork } from "../network";
import { messageOf } from "../../../jvm/support/wait";
import { type RunningContainer, type Sandbox, startContainer } from "./container";
import { NODE_NAME } from "./downward";
import type { Images } from "./images";
import { allContainers, CannotStart, type Pod, podPath } from "./pod";
import { runProbes } from "./probes";
import { conditionsOf, now, phaseOf } from "./status";
import { requireSupported } from "./supported";
import { writeVolumes } from "./volumes";

/** A kubelet restarts a container at once the first time, and then after 10 s, 20 s and so on, up to 5 minutes. */
const restartDelayMs = (restarts: number) => (restarts === 0 ? 0 : Math.min(10_000 * 2 ** (restarts - 1), 300_000));

/** The one label that the node lacks. */
export const NO_SUCH_NODE = "example.com/no-such-node";

export class PodWorker {
  private readonly statuses = new Map<string, ContainerStatus>();
  private readonly running = new Map<string, RunningContainer>();
  private readonly deletion = new AbortController();
  private readonly deleted = once(this.deletion.signal, "abort");
  private readonly startTime = now();
  private network?: PodNetwork;
  private conditions?: PodCondition[];
  private reports: Promise<unknown> = Promise.resolve();
  private over = false;

  constructor(
    readonly pod: Pod,
    private readonly images: Images,
  ) {
    const reason = pod.spec.initContainers ? "PodInitializing" : "ContainerCreating";
    for (const { name, image = "" } of allContainers(pod)) {
      this.statuses.set(name, {
        name,
        image,
        imageID: "",
        ready: false,
        restartCount: 0,
        state: { waiting: { reason } },
      });
    }
  }

  /** Resolves when the pod has been deleted. */
  async run(): Promise<void> {
    const { name, uid } = this.pod.metadata;
    const folder = statePath("pods", uid);
    if (this.pod.spec.nodeSelector?.[NO_SUCH_NODE]) return this.stayUnscheduled();
    try {
      const binding = { metadata: { name, uid }, target: { kind: "Node", name: NODE_NAME } };
      if (!this.pod.spec.nodeName) await this.call("POST", "/binding", binding);
      this.network = await createPodNetwork();
      await this.runContainers({ pod: this.pod, network: this.network, folder });
    } finally {
      this.over = true;
      this.report();
      await this.network?.remove();
      await rm(folder, { recursive: true, force: true });
    }
    await this.deleted;
    await this.reports;
    await this.call("DELETE", "", { gracePeriodSeconds: 0, preconditions: { uid } });
  }

  /** The API server deletes a pod with no node at once. */
  private async stayUnscheduled(): Promise<void> {
    const message = "0/1 nodes are available: 1 node(s) didn't match Pod's node affinity/selector.";
    const conditions = [{ type: "PodScheduled", status: "False", reason: "Unschedulable", message }];
    await this.call("PATCH", "/status", { status: { conditions } }, "application/merge-patch+json");
  }

  /** A kubelet tells of a volume that it cannot mount in an event. */
  private async announce(reason: string, message: string): Promise<void> {
    const { name, namespace, uid } = this.pod.metadata;
    await api("POST", `/api/v1/namespaces/${namespace}/events`, {
      metadata: { generateName: `${name}-` },
      involvedObject: { kind: "Pod", name, namespace, uid },
      type: "Warning",
      reason,
      message,
    }).catch((error) => this.log(messageOf(error)));
  }

  /** May be called again with a shorter grace period. */
  terminate(graceSeconds: number): void {
    if (this.over) return this.deletion.abort();
    if (!this.deletion.signal.aborted) this.signalAll("SIGTERM");
    this.deletion.abort();
    setTimeout(() => this.signalAll("SIGKILL"), graceSeconds * 1000);
  }

  /** Signals one container from outside, as a fault would. The pod's restart policy then applies. */
  kill(container: string | undefined, signal: NodeJS.Signals): void {
    const name = container ?? this.pod.spec.containers[0]?.name ?? "";
    const target = this.running.get(name);
    if (!target) throw new Error(`Container ${name} of pod ${this.pod.metadata.name} is not running.`);
    target.kill(signal);
  }

  private signalAll(signal: NodeJS.Signals): void {
    for (const container of this.running.values()) container.kill(signal);
  }

  private async runContainers(sandbox: Sandbox): Promise<void> {
    const { initContainers = [], containers, restartPolicy } = this.pod.spec;
    const mounted = await this.keepTrying(allContainers(this.pod), async () => {
      requireSupported(this.pod);
      await writeVolumes(this.pod, sandbox.network.address, join(sandbox.folder, "volumes"));
      return true;
    });
    if (!mounted) return;

    const afterFailure = (exitCode: number) => exitCode !== 0 && restartPolicy !== "Never";
    for (const container of initContainers) {
      if ((await this.supervise(sandbox, container, afterFailure)) !== 0) return;
    }
    const restarts = (exitCode: number) => restartPolicy === "Always" || afterFailure(exitCode);
    await Promise.all(containers.map((container) => this.supervise(sandbox, container, restarts)));
  }

  /** Gives the container's last exit code, or nothing if the pod was deleted while it waited to start. */
  private async supervise(sandbox: Sandbox, container: Container, restarts: (exitCode: number) => boolean) {
    const status = this.statuses.get(container.name)!;
    for (let restartCount = 0; ; restartCount++) {
      const process = await this.keepTrying([container], () =>
        startContainer(sandbox, container, this.images.get(container.image)),
      );
      if (!process) {
        if (status.lastState) this.setState(container, status.lastState);
        return undefined;
      }
      this.running.set(container.name, process);
      if (this.deletion.signal.aborted) process.kill("SIGKILL");
      const startedAt = now();
      status.restartCount = restartCount;
      this.setState(container, { running: { startedAt } });

      const { exitCode, message } = await this.probeUntilEnd(sandbox, container, process);
      this.running.delete(container.name);
      const reason = exitCode === 0 ? "Completed" : "Error";
      const ended = { terminated: { exitCode, reason, message, startedAt, finishedAt: now() } };
      this.setState(container, ended);
      if (this.deletion.signal.aborted || !restarts(exitCode)) return exitCode;

      status.lastState = ended;
      if (restartCount > 0) this.setState(container, { waiting: { reason: "CrashLoopBackOff" } });
      await this.pause(restartDelayMs(restartCount));
    }
  }

  private async probeUntilEnd(sandbox: Sandbox, container: Container, process: RunningContainer) {
    if (this.isInit(container)) return process.ended;
    const update = (change: Partial<ContainerStatus>) => {
      Object.assign(this.statuses.get(container.name)!, change);
      this.report();
    };
    const ended = new AbortController();
    void runProbes(container, sandbox.network.address, ended.signal, {
      started: () => update({ started: true }),
      ready: (ready) => update({ ready }),
      failed: () => {
        this.log(`${container.name} failed its probe`);
        process.kill("SIGTERM");
        setTimeout(() => process.kill("SIGKILL"), this.pod.spec.terminationGracePeriodSeconds! * 1000);
      },
    });
    return process.ended.finally(() => ended.abort());
  }

  private isInit(container: Container): boolean {
    return this.pod.spec.initContainers?.includes(container) ?? false;
  }

  /** Repeats `attempt` until it works or the pod is deleted, showing on `containers` what they wait for. */
  private async keepTrying<T>(containers: Container[], attempt: () => Promise<T>): Promise<T | undefined> {
    let shown: string | undefined;
    while (!this.deletion.signal.aborted) {
      try {
        return await attempt();
      } catch (error) {
        const reason = error instanceof CannotStart ? error.reason : "RunContainerError";
        const message = messageOf(error);
        if (message !== shown) {
          for (const container of containers) this.setState(container, { waiting: { reason, message } });
          if (reason === "ContainerCreating")
            await this.announce("FailedMount", `MountVolume.SetUp failed: ${message}`);
        }
        shown = message;
        await this.pause(1000);
      }
    }
    return undefined;
  }

  private async pause(milliseconds: number): Promise<void> {
    await Promise.race([sleep(milliseconds), this.deleted]);
  }

  private setState(container: Container, state: ContainerState): void {
    const ready = this.isInit(container) && state.terminated?.exitCode === 0;
    Object.assign(this.statuses.get(container.name)!, { state, ready, started: false });
    this.log(`${container.name} ${JSON.stringify(state)}`);
    this.report();
  }

  /** Reports go out one at a time, in order. */
  private report(): void {
    const of = (containers: Container[] = []) => containers.map(({ name }) => ({ ...this.statuses.get(name)! }));
    const progress = { init: of(this.pod.spec.initContainers), main: of(this.pod.spec.containers), over: this.over };
    this.conditions = conditionsOf(progress, this.conditions);
    const status = {
      phase: phaseOf(progress),
      conditions: this.conditions,
      initContainerStatuses: progress.init,
      containerStatuses: progress.main,
      startTime: this.startTime,
      hostIP: GATEWAY,
      podIP: this.network?.address,
    };
    const patch = { metadata: { uid: this.pod.metadata.uid }, status };
    this.reports = this.reports
      .then(() => this.call("PATCH", "/status", patch, "application/merge-patch+json"))
      .catch((error) => console.error(`[cluster] pod ${this.pod.metadata.name}: ${messageOf(error)}`));
  }

  /** The pod may be gone, or another may have its name; its deletion then reaches this worker through the watch. */
  private async call(method: string, subresource: string, body: unknown, contentType?: string): Promise<void> {
    try {
      await api(method, podPath(this.pod) + subresource, body, contentType);
    } catch (error) {
      const replaced = error instanceof ApiError && error.status === 422 && error.message.includes("metadata.uid");
      if (!(replaced || (error instanceof ApiError && [404, 409].includes(error.status)))) throw error;
    }
  }

  private log(line: string): void {
    const { namespace, name } = this.pod.metadata;
    appendFileSync(logPath("pod-runner.log"), `${now()} ${namespace}/${name} ${line}\n`);
  }
}
