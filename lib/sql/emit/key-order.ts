/**
 * When the runner puts an operator before a Hudi sink that keeps state for each key. Hudi alone gets a key's rows wrong
 * if they are updated, deleted, written in parts or moved between partitions.
 */
import {
  hasDeleteFlag,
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
import { hudiOf } from "../../model/versions/releases";
import { perJob } from "../../model/workloads/per-job";
import { changingPartitionsOf } from "../../model/hudi/stable-columns";
import { analyse, type AnalysedInsert, sourcesOf } from "../analysis";
import { hasMetadata, LOG_POSITION } from "../../model/kafka/bad-records";
import { copiedFrom, stepsOf } from "../analysis/copies";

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
 * Whether this INSERT gets that operator. An insert-only stream into a bucket index does not, even if its rows may
 * move: users choose that index to keep no state for each key.
 */
export function ordersKeys(job: Job, write: Pick<Write, "table" | "statement">): boolean {
  const { table } = write;
  if (job.scripted || !isUpserted(table) || keyOf(table).length === 0) return false;
  const moves = mayChangePartition(table) && (usesStateIndex(table) || job.batch);
  const flagsDeletes = hasDeleteFlag(table) && hudiOf(table.versions).appliesOldFlaggedDeletes;
  return moves || flagsDeletes || updatesPartially(table) || (!job.batch && insertIn(job, write)?.updates !== false);
}

/**
 * Whether that operator also moves a row whose partition changes. It cannot for a partial update, which lacks the other
 * streams' columns.
 */
export function movesRows(job: Job, write: Pick<Write, "table" | "statement">): boolean {
  return ordersKeys(job, write) && !updatesPartially(write.table);
}

/**
 * Whether a key's precombine value can only grow, because it comes from the same record as the key. Otherwise the query
 * may rightly retract a row and send it again with a smaller value, as an outer join does when it loses its match.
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

/** Whether the precombine column is a copy of a change's position in its database's log. */
function ordersByLog(table: HudiTable, insert: AnalysedInsert | undefined): boolean {
  const [precombine] = precombineOf(table);
  return (insert?.reads ?? []).some((read) => {
    const origin = copiedFrom(insert!, read).get(precombine ?? "");
    return hasMetadata(read.declared?.columns.filter(({ name }) => name === origin) ?? [], LOG_POSITION);
  });
}

/** That operator's settings, if the table has it. */
export function keyOrderSettings(job: Job, { id }: HudiTable): object | undefined {
  const write = job.writes.find((each) => each.table.id === id && ordersKeys(job, each));
  if (!write) return undefined;
  const { table } = write;
  return {
    precombine: precombineOf(table)[0],
    remembersDeletes: versionsOnlyGrow(job, table, insertIn(job, write)),
    partial: updatesPartially(table) || undefined,
    byLog: ordersByLog(table, insertIn(job, write)) || undefined,
  };
}
