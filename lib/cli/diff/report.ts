/** What `diff --format json` prints. Later releases may add fields. */
import type { Amounts, WorkloadAmounts } from "../../formats/render/resources";
import type { StateOutcome } from "../../formats/state/outcomes";
import type { Finding } from "../../rules/engine/finding";

/** The worst first. */
export const VERDICTS = [
  "refused",
  "could-not-compare",
  "state-at-risk",
  "restart-from-savepoint",
  "no-restart",
] as const;

export type Verdict = (typeof VERDICTS)[number];

/** `renamed` keeps the deployment or the path under another name, and `moved` does not. */
export type Change = "unchanged" | "changed" | "added" | "removed" | "renamed" | "moved" | "unknown";

/** A side is absent where the option is not set. */
export interface OptionChange {
  /** The table in the job's SQL, for one of its options. */
  readonly table?: string;
  readonly key: string;
  readonly before?: string;
  readonly after?: string;
}

export interface ItemDiff {
  /** The component's name. */
  readonly name: string;
  readonly previousName?: string;
  readonly change: Change;
  readonly verdict: Verdict;
  /** What led to the verdict, as sentences. */
  readonly reasons: readonly string[];
  /** The rules that refuse it. */
  readonly refusedBy: readonly string[];
  readonly options: readonly OptionChange[];
  /** The jobs of this stack that read what it writes or holds, directly or not. Empty unless it is affected. */
  readonly downstream: readonly string[];
}

export interface JobDiff extends ItemDiff {
  /** `<namespace>/<name>` of its FlinkDeployment. */
  readonly deployment: string;
  /** The changed lines, marked as in a unified diff. Its tables' options are only here when the job is added. */
  readonly sql?: string;
  /** What becomes of each stateful operator's state. Empty for a batch job. */
  readonly state: readonly StateOutcome[];
}

export interface TableDiff extends ItemDiff {
  readonly path: string;
}

export interface CronJobDiff {
  /** `<namespace>/<name>`. */
  readonly name: string;
  readonly change: "changed" | "added" | "removed";
  readonly options: readonly OptionChange[];
}

export interface ResourcesDiff {
  /** What runs all the time. */
  readonly before: Amounts;
  readonly after: Amounts;
  /** Only those whose requests change. One that is added or removed has one side. */
  readonly workloads: readonly { readonly before?: WorkloadAmounts; readonly after?: WorkloadAmounts }[];
  /** The workloads that either side could not count, and that both totals lack. */
  readonly uncounted: readonly string[];
}

export interface LineageNode {
  readonly id: string;
  /** `job`, or a connector. */
  readonly kind: string;
  readonly name: string;
  /** Only for a job or a table that is affected itself. */
  readonly verdict?: Verdict;
  readonly change?: Change;
  /** Whether something affected feeds it. */
  readonly downstream: boolean;
}

export interface Lineage {
  readonly nodes: readonly LineageNode[];
  /** In the direction of the rows. */
  readonly edges: readonly (readonly [from: string, to: string])[];
}

export interface Waived extends Finding {
  readonly reason: string;
  readonly expires?: string;
}

export interface DiffReport {
  readonly formatVersion: 1;
  readonly project: string;
  readonly stack: string;
  /** An export has no findings or waivers, so against one all are listed. */
  readonly before: "render" | "export";
  /** The worst of all. A finding on a platform or a CronJob can also refuse. */
  readonly verdict: Verdict;
  readonly jobs: readonly JobDiff[];
  readonly tables: readonly TableDiff[];
  /** Only those that change. */
  readonly cronJobs: readonly CronJobDiff[];
  readonly resources: ResourcesDiff;
  /** Those that are new, and all that block. */
  readonly findings: readonly Finding[];
  /** Those that are new. */
  readonly waived: readonly Waived[];
  /** The values that the render could not know, and that are taken to be unchanged. */
  readonly unknown: readonly string[];
  /** What the program asked for, and `--inputs` did not give. */
  readonly missingInputs: readonly string[];
  readonly warnings: readonly string[];
  readonly lineage: Lineage;
}

export function worst(verdicts: readonly Verdict[]): Verdict {
  return VERDICTS.find((verdict) => verdicts.includes(verdict)) ?? "no-restart";
}

export function isAffected({ change, verdict }: Pick<ItemDiff, "change" | "verdict">): boolean {
  return change !== "unchanged" || verdict !== "no-restart";
}
