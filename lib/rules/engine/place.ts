import { runs } from "../../model/script/definitions";
import { FLINK_CATALOGUE } from "../../model/options/flink-keys";
import { HUDI_CATALOGUE } from "../../model/hudi/keys";
import type { Job } from "../../model/workloads/job";
import type { Catalogue } from "../../model/options/options";
import { filing, perJob } from "../../model/workloads/per-job";
import type { Statement } from "../../syntax/tree";
import type { TableDefinition } from "../../model/tables/table";
import { positionsIn } from "../../syntax/tokens";
import type { Finding } from "./finding";
import type { Verdict } from "./rule";

/** The job, table and statement that a rule was run on, from which a finding's line is worked out. */
export interface Scene {
  readonly job?: Job;
  readonly table?: TableDefinition;
  /** The statement that writes the table. */
  readonly statement?: Statement;
}

/** The last place where a key is written, under any spelling. */
function lastOffset(places: readonly [string, number][], key: string, catalogue: Catalogue): number | undefined {
  const known = catalogue.find(key);
  const same = places.filter(([name]) => name === key || (known && catalogue.find(name) === known));
  return same.length > 0 ? Math.max(...same.map(([, at]) => at)) : undefined;
}

/** The offset of each key's last SET, before the last statement that runs. */
const settingsOf = perJob(({ script: { syntax } }) => {
  const end = syntax.filter(runs).at(-1)?.start ?? Infinity;
  const places = syntax.flatMap((statement): [string, number][] =>
    statement.kind === "set" && statement.start < end ? [[statement.option.key, statement.start]] : [],
  );
  return [...new Map(places)];
});

const tablesByName = filing(
  ({ tables }) => tables,
  ({ tableName }) => [tableName],
);

const positionsOf = perJob(({ script }) => positionsIn(script.text));

function optionOffset(key: string, job: Job, table: TableDefinition | undefined): number | undefined {
  const inTable = lastOffset(Object.entries(table?.origin?.offsets.options ?? {}), key, HUDI_CATALOGUE);
  if (inTable !== undefined) return inTable;
  return lastOffset(settingsOf(job), key, FLINK_CATALOGUE);
}

/** The places that a verdict concerns, the most exact first. */
export function offsetsOf(verdict: Verdict, { job, table: judged, statement }: Scene): number[] {
  if (!job) return [];
  const { script, scripted } = job;
  const isOther = verdict.table !== undefined && verdict.table !== judged?.tableName;
  const table = isOther ? tablesByName(job).get(verdict.table)?.[0] : judged;
  const columns = table?.origin?.offsets.columns ?? {};
  const offsets = [
    verdict.at,
    verdict.option === undefined ? undefined : optionOffset(verdict.option, job, table),
    verdict.column !== undefined && Object.hasOwn(columns, verdict.column) ? columns[verdict.column] : undefined,
    table?.origin?.statement.start,
    judged?.origin?.statement.start,
    scripted ? statement?.start : undefined,
  ].filter((offset) => offset !== undefined);
  // A finding on a script as a whole is placed at the first statement that runs.
  return offsets.length > 0 || !scripted ? offsets : [(script.syntax.find(runs) ?? script.syntax[0])?.start ?? 0];
}

export function placeOf([offset]: readonly number[], { job }: Scene): Pick<Finding, "file" | "line" | "column"> {
  if (!job || offset === undefined) return {};
  const file = job.file ?? job.sqlFile;
  return { ...(file !== undefined && { file }), ...positionsOf(job)(offset) };
}
