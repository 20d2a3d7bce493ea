/** What Flink needs of a FlinkDeployment's spec, to plan or try its job on this machine. */
import type { FlinkVersion } from "../../model/versions/versions";
import type { RepairName } from "../../model/workloads/repairs";
import type { AuditPlan } from "../../sql/emit/audit-plan";
import { valueAt } from "../../util/plain";

type Spec = Readonly<Record<string, unknown>>;

export interface Plannable {
  readonly statements: readonly string[];
  readonly inserts: readonly string[];
  readonly settings: Spec;
}

/** Of a deployment's settings, those that can change a plan or a row. */
const OF_THE_QUERY =
  /^(table\..*|execution\.runtime-mode|pipeline\.(object-reuse|operator-chaining.*|global-job-parameters))$/;

/** What is read of job.json. An earlier release, or another tool, has left out some or all. */
export interface JobFile extends Partial<Omit<Plannable, "settings">> {
  readonly tables?: readonly { readonly name: string; readonly database: string }[];
  readonly state?: object;
  readonly repairs?: readonly (RepairName & { readonly reader: string })[];
  readonly audit?: AuditPlan;
}

export function jobFileIn(spec: Spec): JobFile {
  const file = valueAt(spec, ["jobManager", "podTemplate", "metadata", "annotations", "flink-hudi/job.json"]);
  return typeof file === "string" ? (JSON.parse(file) as JobFile) : {};
}

export function plannable(spec: Spec): Plannable {
  const { statements = [], inserts = [] } = jobFileIn(spec);
  const settings = Object.entries(spec.flinkConfiguration as object).filter(([key]) => OF_THE_QUERY.test(key));
  return { statements, inserts, settings: Object.fromEntries(settings) };
}

export function flinkOfSpec({ flinkVersion }: Spec): FlinkVersion {
  return String(flinkVersion).slice(1).replace("_", ".") as FlinkVersion;
}
