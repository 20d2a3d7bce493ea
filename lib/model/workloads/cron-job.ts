import * as z from "zod";
import { readSchedule, type Schedule } from "./cron";
import type { Declared, Identity } from "../arguments/declared";
import { compactionTime } from "../hudi/compaction-work";
import { HUDI } from "../hudi/keys";
import { bucketsOf, type HudiTable, needsCompaction, withDefaults } from "../hudi/table";
import { diskFor, type Resources, wholeMib } from "./job";
import { type Options, read } from "../options/options";
import { deepFreeze, isPlainObject } from "../../util/plain";
import { DEVELOPMENT_CORES, isForDevelopment, type Platform } from "../platform/platform";
import { rawOptions } from "../options/raw-options";
import { DEFAULT_CHECKPOINT_INTERVAL, planInterval, withRetention } from "../hudi/retention";
import { cores, count, crossChecked, duration, object, size } from "../arguments/schema";
import { GIB, HOUR, MIB } from "../options/units";
import { type Workload, workloadModel, workloadShape } from "./workload";
import { hudiOf } from "../versions/releases";

/** Compaction in one pod gets no faster with more cores than this. */
const USEFUL_CORES = 8;

/** Reads slow down as log files and commits pile up for longer. */
export const LONGEST_GAP = 4 * HOUR;

const cronJobArguments = object({
  ...workloadShape,
  platform: z.unknown(),
  tables: z.unknown(),
  deploymentName: z.string().optional(),
  schedule: z.string().optional(),
  timeZone: z.string().default("Etc/UTC"),
  resources: object({ cpu: cores.optional(), memory: size.optional(), disk: size.optional() }).default({}),
  tableTimeout: duration.default(HOUR),
  engine: z.enum(["flink", "spark"]).default("flink"),
  executors: count.optional(),
  retentionFrom: z.enum(["owner", "contract"]).default("owner"),
  sparkConfiguration: rawOptions({
    refuse: (key) => (key.startsWith("spark.") ? undefined : 'Expected a key that starts with "spark.".'),
  }),
});

export const cronJobSchema = crossChecked(cronJobArguments, ({ engine, executors, sparkConfiguration }, report) => {
  if (engine !== "flink") return;
  const message = 'Only Spark uses it. Set engine to "spark", or remove it.';
  if (executors !== undefined) report(["executors"], message);
  if (isPlainObject(sparkConfiguration) && Object.keys(sparkConfiguration).length > 0) {
    report(["sparkConfiguration"], message);
  }
});

export interface CronJob extends Declared<"CompactionCronJob">, Workload {
  readonly tables: readonly HudiTable[];
  readonly schedule: string;
  readonly timing: Schedule;
  readonly timeZone: string;
  /** Of the pod that merges: the CronJob's own, or each of Spark's executors. */
  readonly resources: Resources & { readonly disk: number };
  readonly tableTimeout: number;
  readonly engine: "flink" | "spark";
  /** Absent where one pod does all the work. */
  readonly executors?: number;
  readonly sparkConfiguration: Options;
  readonly retentionFrom: "owner" | "contract";
}

/** Twice for each compaction plan, as the rules ask, and no more often, since each run fetches its jars. */
function scheduleFor(tables: readonly HudiTable[]): string {
  const gaps = tables.filter(needsCompaction).map((table) => {
    // How long a stated count of commits takes depends on the writer.
    const byCount = read(table.options, HUDI.deltaCommits) !== undefined;
    return byCount ? 0 : planInterval(table, DEFAULT_CHECKPOINT_INTERVAL) / 2;
  });
  const hours = Math.floor(Math.min(LONGEST_GAP, ...gaps) / HOUR);
  return hours > 1 ? `0 */${hours} * * *` : "0 * * * *";
}

/**
 * The cores with which each table's plan takes half of its timeout, and all of them an hour. A core compacts one bucket
 * at a time, so a table gains nothing from more than it has buckets. That many are also the guess for an unknown size.
 */
export function coresFor(tables: readonly HudiTable[], tableTimeout: number, executors = 1): number {
  const plans = tables.map((table) => {
    const time = compactionTime(table);
    return { time, most: bucketsOf(table) ?? (time === Infinity ? 1 : Infinity) };
  });
  const bounded = plans.filter(({ time }) => time < Infinity);
  const together = bounded.reduce((sum, { time }) => sum + time, 0) / HOUR;
  const wanted = Math.max(
    ...plans.map(({ time, most }) => Math.min(most, Math.max(time / (tableTimeout / 2), time > 0 ? together : 0))),
  );
  return Math.min(USEFUL_CORES, Math.max(1, Math.ceil(wanted / executors)));
}

export function cronJobModel(
  identity: Identity,
  settings: z.infer<typeof cronJobSchema>,
  platform: Platform,
  tables: readonly HudiTable[],
): CronJob {
  const { cpu: statedCpu, memory, disk } = settings.resources;
  const { engine, executors, sparkConfiguration, schedule = scheduleFor(tables) } = settings;
  // Spark takes whole cores.
  const least = engine === "spark" ? 1 : DEVELOPMENT_CORES;
  const wanted = isForDevelopment(platform) ? least : coresFor(tables, settings.tableTimeout, executors);
  // With only the memory stated, the cores are as many as are wanted within 4 to 8 GiB for each.
  const withinRatio = (bytes: number): number => Math.max(bytes / (8 * GIB), Math.min(wanted, bytes / (4 * GIB)));
  const cpu = statedCpu ?? (memory === undefined ? wanted : withinRatio(wholeMib(memory)));
  const workload = workloadModel(settings.deploymentName ?? identity.name, settings, platform, tables);
  return deepFreeze({
    ...identity,
    ...workload,
    image: engine === "spark" ? (settings.image ?? hudiOf(workload.versions).spark.image) : workload.image,
    // Spark's driver starts the executors' pods. The platform's shared account may only hold Leases, so it needs its
    // own.
    ownAccount: workload.ownAccount ?? (executors === undefined ? undefined : platform.serviceAccount),
    engine,
    executors,
    sparkConfiguration,
    kind: "CompactionCronJob",
    waivers: settings.waivers,
    tables,
    schedule,
    timing: readSchedule(schedule),
    timeZone: settings.timeZone,
    resources: { cpu, memory: wholeMib(memory ?? cpu * 4 * GIB), disk: diskFor(disk, Math.ceil(cpu)) },
    tableTimeout: settings.tableTimeout,
    retentionFrom: settings.retentionFrom,
  });
}

export function threadsOf(cronJob: CronJob): number {
  return Math.max(1, Math.floor(cronJob.resources.cpu));
}

/** The table as maintenance opens it: with its retention, and a merge buffer that the pod can hold on every thread. */
export function asMaintained(table: HudiTable, cronJob: CronJob, commitInterval: number): HudiTable {
  const megabytes = Math.min(1024, Math.ceil(cronJob.resources.memory / MIB / threadsOf(cronJob) / 4));
  return withDefaults(withRetention(table, commitInterval), [[HUDI.compactionMemoryMb, megabytes]]);
}
