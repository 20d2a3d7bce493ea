import { HUDI } from "./keys";
import { type HudiTable, isMergeOnRead, withDefaults } from "./table";
import { purgeWithinOf, UPKEEP } from "./upkeep";
import { read } from "../options/options";
import { SECOND } from "../options/units";
import { hudiOf } from "../versions/releases";
import { hudiOption } from "../versions/engine-keys";

export const DEFAULT_CHECKPOINT_INTERVAL = 60 * SECOND;

/** How many commits a table retains when no compaction sets the number: enough that a running query keeps its files. */
const COPY_ON_WRITE_VERSIONS = 10;

function deltaCommits(table: HudiTable, commitInterval: number): number {
  return read(table.options, HUDI.deltaCommits) ?? Math.ceil(table.compactEvery / commitInterval);
}

/** The commits that the table's `retention` asks for. A writer commits at most once a checkpoint. */
export function requestedCommits({ retention }: HudiTable, commitInterval: number): number | undefined {
  return retention && ("commits" in retention ? retention.commits : Math.ceil(retention.millis / commitInterval));
}

/** The table with its retained commits and archive bounds, for a writer that commits this often. */
export function withRetention(table: HudiTable, commitInterval: number): HudiTable {
  const requested = requestedCommits(table, commitInterval);
  // An existing table keeps the retention that it states, even one below ours.
  const derived =
    isMergeOnRead(table) && !table.existing
      ? Math.max(2 * deltaCommits(table, commitInterval), requested ?? 0)
      : (requested ?? COPY_ON_WRITE_VERSIONS);
  const retained = read(table.options, HUDI.retainedCommits) ?? derived;
  const min = read(table.options, HUDI.minCommits) ?? retained + 1;
  const purges = purgeWithinOf(table) !== undefined;
  return withDefaults(table, [
    [UPKEEP.purgeHistory, purges ? retained * commitInterval : undefined],
    [UPKEEP.purgeUnplanned, purges ? 2 * Math.max(planInterval(table, commitInterval), commitInterval) : undefined],
    [HUDI.retainedCommits, retained],
    [HUDI.minCommits, min],
    [HUDI.maxCommits, min + 20],
  ]);
}

/**
 * The table for a writer's DDL, with Hudi's clean at start-up disarmed. That clean would go by the job's retention,
 * which is out of date if another stack has since changed the table. Hudi plans no clean until
 * `hoodie.clean.max.commits` commits have been made, so the largest value turns it off.
 */
export function withoutCleanAtStart(table: HudiTable): HudiTable {
  if (!hudiOf(table.versions).cleansAtStart || read(table.options, HUDI.cleans) !== false) return table;
  return { ...table, options: { ...table.options, "hoodie.clean.max.commits": String(2 ** 31 - 1) } };
}

/** The table with the commit count that stands for its `compactEvery`. */
export function withPlanTrigger(table: HudiTable, commitInterval: number): HudiTable {
  if (read(table.options, HUDI.planTrigger) === undefined) return table;
  return withDefaults(table, [[HUDI.deltaCommits, deltaCommits(table, commitInterval)]]);
}

/** The time between compaction plans, for a writer that commits at every checkpoint. */
export function planInterval(table: HudiTable, commitInterval: number): number {
  const byCount = deltaCommits(table, commitInterval) * commitInterval;
  const byTime = hudiOption(table, HUDI.deltaSeconds) * SECOND;
  switch (read(table.options, HUDI.planTrigger)) {
    case "time_elapsed":
      return byTime;
    case "num_or_time":
      return Math.min(byCount, byTime);
    case "num_and_time":
      return Math.max(byCount, byTime);
    default:
      return byCount;
  }
}
