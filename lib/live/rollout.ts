/** Follows a FlinkDeployment until its job runs, or surely will not. */
import { setTimeout as sleep } from "node:timers/promises";
import { formatDuration, MINUTE, SECOND } from "../model/options/units";
import type { Cluster } from "./cluster";
import type { LiveDeployment } from "./objects";
import { Patience } from "./patience";
import { errorOf, hasRun, isSettled, type Trouble, troublesOf } from "./troubles";

export interface Rollout {
  readonly namespace: string;
  readonly name: string;
  readonly batch: boolean;
  /** In milliseconds. */
  readonly timeouts: { readonly create: number; readonly update: number };
  /** Is told each change of what the job waits for. */
  readonly show: (status: string) => void;
}

const POLL = 2 * SECOND;

/** A job that ran before may come back by itself. Meanwhile the stack's other changes go through. */
const RECOVERY = MINUTE;

interface Sighting {
  readonly found?: LiveDeployment;
  readonly troubles: readonly Trouble[];
}

/** Undefined once the job is as its spec asks. */
async function look(cluster: Cluster, rollout: Rollout): Promise<Sighting | undefined> {
  try {
    const found = await cluster.deployment(rollout.namespace, rollout.name);
    if (found)
      return isSettled(found, rollout.batch)
        ? undefined
        : { found, troubles: await troublesOf(cluster, rollout.namespace, rollout.name, found) };
    const cause = "Its FlinkDeployment is gone from the cluster. Run pulumi up --refresh to create it again.";
    return { troubles: [{ kind: "gone", cause, patience: 0 }] };
  } catch (error) {
    const cause = `Its FlinkDeployment cannot be read with the provider's kubeconfig: ${(error as Error).message}\nTo deploy without that, set waitForRunning: false.`;
    return { troubles: [{ kind: "access", cause, patience: MINUTE }] };
  }
}

/** Gives why the job does not run, or undefined once it does. A batch job has to end, and a suspended one to stop. */
export async function follow(cluster: Cluster, rollout: Rollout): Promise<string | undefined> {
  const began = Date.now();
  const lasting = new Patience();
  let failed: Trouble | undefined;
  let [shown, lastError] = ["", ""];
  for (let seen; (seen = await look(cluster, rollout)); await sleep(POLL)) {
    const { found } = seen;
    // The operator deploys a failed job again, and forgets the error as it does.
    failed = seen.troubles.find(({ kind, patience }) => kind === "job" && patience === 0) ?? failed;
    const troubles = failed ? [...seen.troubles, failed] : seen.troubles;
    const certain = lasting.endedFor(troubles, found && hasRun(found) && !rollout.batch ? RECOVERY : 0);
    if (certain) return certain.cause;

    lastError = (found && errorOf(found)) ?? lastError;
    const { lifecycleState = "no status", jobStatus } = found?.status ?? {};
    const status =
      troubles[0]?.cause ?? `The operator reports ${[lifecycleState, jobStatus?.state ?? []].flat().join(", ")}.`;
    if (status !== shown) rollout.show((shown = status));
    const timeout = rollout.timeouts[found?.metadata.generation === 1 ? "create" : "update"];
    if (Date.now() - began >= timeout) return `${formatDuration(timeout)} have passed. ${status} ${lastError}`.trim();
  }
  return undefined;
}
