/** Where a component's job keeps state for each key of a table, because Hudi alone would get its rows wrong. */
import {
  hasGlobalIndex,
  type HudiTable,
  isUpserted,
  keyOf,
  partitionColumnsOf,
  precombineOf,
  usesStateIndex,
} from "../../model/hudi/table";
import type { Job, Write } from "../../model/workloads/job";
import { updatesPartially } from "../../model/hudi/partial-update";
import { perJob } from "../../model/workloads/per-job";
import { changingPartitionsOf } from "../../model/hudi/stable-columns";
import { analyse, type AnalysedInsert, sourcesOf } from "../analysis";
import { stepsOf } from "../analysis/copies";

const insertsOf = perJob((job) => new Map(analyse(job).inserts.map((insert) => [insert.statement, insert])));

export function insertIn(job: Job, { statement }: Pick<Write, "statement">): AnalysedInsert | undefined {
  return insertsOf(job).get(statement);
}

/** Whether one key may come with several partition values, by all that is declared. */
export function mayChangePartition(table: HudiTable): boolean {
  const outsideKey = partitionColumnsOf(table).some((name) => !keyOf(table).includes(name));
  return changingPartitionsOf(table).length > 0 || (outsideKey && (table.rowsMove || hasGlobalIndex(table)));
}

/**
 * A plain stream into a bucket index is left without: that index is chosen to have no state for each key, and nothing
 * else says where a row was.
 */
export function ordersKeys(job: Job, write: Pick<Write, "table" | "statement">): boolean {
  const { table } = write;
  if (job.scripted || !isUpserted(table) || keyOf(table).length === 0) return false;
  const moves = mayChangePartition(table) && (usesStateIndex(table) || job.batch);
  return moves || updatesPartially(table) || (!job.batch && insertIn(job, write)?.updates !== false);
}

/** A row that is part of a partial update lacks the other streams' columns, so it cannot stand in for the stored one. */
export function movesRows(job: Job, write: Pick<Write, "table" | "statement">): boolean {
  return ordersKeys(job, write) && !updatesPartially(write.table);
}

/**
 * Whether the precombine value is that of the key's own record. Otherwise the query may rightly take a row back and
 * send it again with a smaller one, as an outer join does that has lost its match.
 */
function versionsOnlyGrow(job: Job, table: HudiTable, insert: AnalysedInsert | undefined): boolean {
  if (!insert?.columns) return false;
  const readsOf = (names: readonly string[]): unknown[] =>
    insert
      .columns!.filter(({ name }) => names.includes(name))
      .flatMap(({ value }) => sourcesOf(value).map(({ read }) => read));
  const keyed = readsOf(keyOf(table));
  return (
    readsOf(precombineOf(table)).every((read) => keyed.includes(read)) &&
    stepsOf(job, insert).every(({ kind }) => kind !== "aggregate" && kind !== "top-n" && kind !== "over")
  );
}

/** What the runner reads in a table's option `flink-hudi`. */
export function sinkSettings(job: Job, { id }: HudiTable): object {
  const write = job.writes.find((each) => each.table.id === id && ordersKeys(job, each));
  if (!write) return {};
  const { table } = write;
  return {
    keyOrder: {
      precombine: precombineOf(table)[0],
      remembersDeletes: versionsOnlyGrow(job, table, insertIn(job, write)),
      partial: updatesPartially(table) || undefined,
    },
  };
}
