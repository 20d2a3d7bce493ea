import type { JobRecord, TableRecord } from "../../formats/state/records";
import { ownAmong } from "../../rules/engine/namesakes";
import type { Outcome } from "../../rules/waiver/waivers";
import type { RenderIndex } from "../../formats/render/index-file";
import type { Properties } from "../render/wire";

/** A FlinkDeployment or a CronJob. */
export interface Workload {
  readonly kind: string;
  /** `<namespace>/<name>`. */
  readonly name: string;
  /** Absent when it is encrypted. */
  readonly spec?: Properties;
  /** Whether a secret is somewhere in the spec, as plain text. */
  readonly secret: boolean;
}

/** A stack as it is, or would be, once deployed. */
export interface Snapshot {
  readonly project?: string;
  readonly stack?: string;
  /** The guards' records, by the guards' names. */
  readonly tables: ReadonlyMap<string, TableRecord>;
  readonly jobs: ReadonlyMap<string, JobRecord>;
  readonly writers: ReadonlyMap<string, readonly JobRecord[]>;
  /** The guards whose record a newer release wrote, as `<kind> <name>`. */
  readonly unreadable: ReadonlySet<string>;
  readonly workloads: readonly Workload[];
  readonly contracts: readonly Properties[];
  /** An export has neither. */
  readonly index?: RenderIndex;
  readonly outcome?: Outcome;
}

export interface Render extends Snapshot {
  readonly index: RenderIndex;
  readonly outcome: Outcome;
}

export function deploymentIn({ workloads }: Snapshot, job: JobRecord): Workload | undefined {
  const named = workloads.filter(({ kind, name }) => kind === "FlinkDeployment" && name === job.deployment);
  return ownAmong(named, job);
}
