/** A job's live state, and what is wrong with it. */
import { type JobReport, jobReportSchema, REPORT_KEY, reportedName, reportNameOf } from "../../formats/job-report";
import type { Cluster } from "../../live/cluster";
import type { LiveDeployment } from "../../live/objects";
import { errorOf, type Trouble, troublesOf } from "../../live/troubles";
import { LIMITS_ANNOTATION } from "../../manifests/flink-deployment";
import { FLINK } from "../../model/options/flink-keys";
import { read } from "../../model/options/options";
import { MINUTE } from "../../model/options/units";
import { DEFAULT_MAX_LAG, type HealthLimits, healthWindowOf } from "../../model/workloads/health";
import { commitIntervalOf } from "../../model/workloads/job";
import type { RepairName } from "../../model/workloads/repairs";
import { type JobFile, jobFileIn } from "../jvm/deployed";
import { missing, NEXT_STEPS } from "./problems";
import { isoOf, roughly } from "./times";
import type { JobStatus, Problem } from "./types";

type TableFigures = JobReport["tables"][string];

export interface SeenJob {
  readonly status: JobStatus;
  readonly problems: readonly Problem[];
  /** The time of its report, and each table in that, by its name with its database. */
  readonly reported?: { readonly time: number; readonly tables: ReadonlyMap<string, TableFigures> };
  /** Set for a stream that runs and reports, whose tables can be judged. */
  readonly limits?: HealthLimits;
  /** Each with the name of its batch job, and with how far it is if the job has said so. */
  readonly repairs?: readonly (RepairName & { readonly reader: string; readonly stage?: number })[];
}

type Fault = Omit<Problem, "of">;

/** A job reports every 15 seconds. */
const MAX_SILENCE = 3 * MINUTE;

function stateOf({ spec, status }: LiveDeployment, report: JobReport | undefined): string {
  if (spec.job?.state === "suspended" && /^(SUSPENDED|CREATED)$/.test(status?.lifecycleState ?? "CREATED"))
    return "SUSPENDED";
  // The operator looks less often than the job reports.
  const state = status?.jobStatus?.state ?? "STARTING";
  return state === "RUNNING" && report ? report.state : state;
}

/** Flink knows a table by its name alone. */
function tablesIn(report: JobReport, { tables = [] }: JobFile): SeenJob["reported"] {
  const figures = tables.flatMap(({ name, database }) => {
    const own = report.tables[reportedName(name)];
    return own ? [[`${database}.${name}`, own] as const] : [];
  });
  return { time: report.time, tables: new Map(figures) };
}

function faultsOfStream(report: JobReport, window: number, maxLag: number, logs: string): (Fault | false)[] {
  const { time, started, lastCheckpoint = 0, lastSkip = 0, records } = report;
  const { pending = 0, skipped = 0, rescued = 0 } = records;
  const quiet = time - Math.max(started, lastCheckpoint);
  return [
    quiet > window && {
      kind: "checkpoints",
      message: `It has completed no checkpoint for ${roughly(quiet)}, so it commits no rows.`,
      next: `Look for the checkpoint's failure with: ${logs}`,
    },
    pending > maxLag && {
      kind: "lag",
      message: `It is ${pending} records behind Kafka, and its maxLag is ${maxLag}.`,
      next: "If the lag does not shrink, raise the source's rateLimit, or the job's parallelism or taskManager.",
    },
    time - lastSkip <= window && {
      kind: "skipped",
      message: `It has skipped ${skipped} bad records since it started, the last ${roughly(time - lastSkip)} ago.`,
      next: "Read them in the dead-letter topic or the TaskManagers' logs, and correct the producer or the columns.",
    },
    rescued > 0 && {
      kind: "rescued",
      message: `${rescued} records had columns that the schema lacks. Their values are kept as JSON.`,
      next: "Commit the database's new dump, or declare the columns, and run pulumi up.",
    },
  ];
}

/** @param report Only if it is recent. */
function faultOfState(
  state: string,
  found: LiveDeployment,
  report: JobReport | undefined,
  logs: string,
): Fault | false {
  const { lastFailure, lastCheckpoint = 0 } = report ?? {};
  const next = `Remove the cause, and run pulumi up if that changes the program. For more: ${logs}`;
  // A job that fails on each attempt is RUNNING for much of the time.
  if (lastFailure && lastFailure.time > lastCheckpoint)
    return { kind: "failing", message: `It has failed, and has taken no checkpoint since. ${lastFailure.cause}`, next };
  const message = `It does not run. ${errorOf(found) ?? "If it has just been deployed, it may still be starting."}`;
  return state !== "RUNNING" && { kind: "down", message, next };
}

export async function seeJob(cluster: Cluster, namespace: string, name: string, now: number): Promise<SeenJob> {
  const of = `${namespace}/${name}`;
  const [found, data] = await Promise.all([
    cluster.deployment(namespace, name),
    cluster.configMap(namespace, reportNameOf(name)),
  ]);
  if (!found) return { status: { namespace, name, state: "MISSING" }, problems: [missing(of, "FlinkDeployment")] };
  const text = data?.[REPORT_KEY];
  const report = text === undefined ? undefined : jobReportSchema.parse(JSON.parse(text));
  const recent = report && now - report.time <= MAX_SILENCE ? report : undefined;
  const state = stateOf(found, recent);
  const status = {
    namespace,
    name,
    state,
    reported: isoOf(report?.time),
    lastCheckpoint: isoOf(report?.lastCheckpoint),
    lastFailure: report?.lastFailure && { ...report.lastFailure, time: isoOf(report.lastFailure.time)! },
    lag: recent?.records.pending,
    skipped: recent?.records.skipped,
    rescued: recent?.records.rescued,
  };
  const file = jobFileIn(found.spec);
  const reported = report && tablesIn(report, file);
  const repairs = file.repairs?.map((repair) => ({
    ...repair,
    stage: report?.tables[reportedName(repair.table)]?.[`repair_${reportedName(repair.id)}`],
  }));
  const configuration = found.spec.flinkConfiguration ?? {};
  const isBatch = read(configuration, FLINK.runtimeMode) === "BATCH";
  if (state === "SUSPENDED" || (isBatch && state === "FINISHED")) return { status, reported, repairs, problems: [] };

  const logs = `kubectl logs deployment/${name} --namespace ${namespace}`;
  const ofTrouble = ({ kind, cause }: Trouble): Fault => ({
    kind,
    message: cause,
    next: NEXT_STEPS[kind] ?? `Remove the cause, and run pulumi up. For more: ${logs}`,
  });
  const [trouble] = await troublesOf(cluster, namespace, name, found);
  const down = trouble ? ofTrouble(trouble) : faultOfState(state, found, recent, logs);
  const limits = JSON.parse(found.metadata.annotations?.[LIMITS_ANNOTATION] ?? "{}") as HealthLimits;
  const silent = {
    kind: "silent",
    message: "It runs, and has not reported lately, so its health is not known.",
    next: `Run pulumi up if an earlier release deployed it. Otherwise wait a minute, or look for "status" in: ${logs}`,
  };
  const window = healthWindowOf(commitIntervalOf({ configuration }));
  const others = recent ? faultsOfStream(recent, window, limits.maxLag ?? DEFAULT_MAX_LAG, logs) : [!isBatch && silent];
  const problems = (down ? [down] : others).flatMap((fault) => (fault ? { of, ...fault } : []));
  return { status, reported, repairs, problems, limits: recent && !down ? limits : undefined };
}
