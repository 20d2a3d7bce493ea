/** What the runner has to know of a KafkaSource, and of the job's queries over it, to judge its records. */
import { badRecordHandling, hasMetadata, LOG_POSITION } from "../../model/kafka/bad-records";
import { storedColumns } from "../../model/tables/columns";
import { type DataType, isNested, isString } from "../../syntax/data-type";
import { HUDI } from "../../model/hudi/keys";
import { type HudiTable, isUpserted, keyOf, partitionColumnsOf, precombineOf } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import { isChangeFormat } from "../../model/kafka/connection";
import { formatOf, type KafkaTable, readsSeveralTopics } from "../../model/kafka/source";
import { read } from "../../model/options/options";
import type { TableDefinition } from "../../model/tables/table";
import { analyse, type AnalysedInsert, sourcesOf, type TableRead } from "../analysis";
import { consistsOf, copiedFrom } from "../analysis/copies";
import { typeText } from "./ddl";

/** One place where an INSERT reads the source. */
interface Use {
  readonly insert: AnalysedInsert;
  readonly read: TableRead;
  /** Absent where it writes anything but a HudiSinkTable. */
  readonly table?: HudiTable;
}

function usesOf(job: Job, source: KafkaTable): Use[] {
  return analyse(job).inserts.flatMap((insert) => {
    const table = job.writes.find(({ statement }) => statement === insert.statement)?.table;
    return insert.reads.filter(({ declared }) => declared === source).map((each) => ({ insert, read: each, table }));
  });
}

function typeIn({ columns }: TableDefinition, name: string | undefined): DataType | undefined {
  return storedColumns(columns).find((column) => column.name === name)?.type;
}

/**
 * Whether the INSERT upserts the source's rows under the same key, with nothing between. After a cast or a filter,
 * Flink would look for the old row by all its columns.
 */
function copiesByKey(job: Job, source: KafkaTable, { insert, read: from, table }: Use): boolean {
  if (!table || !isUpserted(table) || read(table.options, HUDI.changelog) || !consistsOf(job, insert, [])) return false;
  const copied = copiedFrom(insert, from);
  const spelled = (type: DataType | undefined): string | undefined => type && typeText({ ...type, nullable: true });
  const origins = table.primaryKey.map((name) =>
    spelled(typeIn(table, name)) === spelled(typeIn(source, copied.get(name))) ? copied.get(name) : undefined,
  );
  return origins.length === source.primaryKey.length && source.primaryKey.every((name) => origins.includes(name));
}

/** Whether nothing in the job needs more of an old row than its key. */
function isAppliedByKey(job: Job, source: KafkaTable, uses: readonly Use[]): boolean {
  const says = (key: string, value: string): boolean => job.configuration[key]?.toLowerCase() === value;
  if (source.primaryKey.length === 0) return false;
  // Flink then keeps each key's last row itself.
  if (says("table.exec.source.cdc-events-duplicate", "true")) return true;
  return (
    !says("table.exec.sink.upsert-materialize", "force") &&
    analyse(job).inserts.every(({ complete }) => complete) &&
    uses.every((use) => copiesByKey(job, source, use))
  );
}

/** The source's columns that these columns of the target tables are computed from. */
function feeding(uses: readonly Use[], columnsOf: (table: HudiTable) => readonly string[]): string[] {
  const names = uses.flatMap(({ insert, read: from, table }) =>
    (insert.columns ?? [])
      .filter(({ name }) => table && columnsOf(table).includes(name))
      .flatMap(({ value }) => sourcesOf(value).filter((each) => each.read === from))
      .map(({ column }) => column),
  );
  return [...new Set(names)];
}

/**
 * The sink's columns that the source must check as it decodes. A sink checks its own rows, but can name the Kafka
 * record at fault only when it runs in the source's thread, and not after a shuffle. A change event is also checked in
 * the source, so that its before and after rows are skipped together. Only columns that are sure to reach the sink
 * unchanged are listed.
 */
function copiesOf(job: Job, source: KafkaTable, { insert, read: from, table }: Use): object[] {
  const isChained = !from.updates && consistsOf(job, insert, ["union"]);
  if (!table || isChained || !consistsOf(job, insert, ["union", "aggregate", "top-n"])) return [];
  const judged = [...keyOf(table), ...partitionColumnsOf(table)];
  const columns = [...copiedFrom(insert, from)].filter(([name, origin]) => {
    const [to, given] = [typeIn(table, name), typeIn(source, origin)];
    if (!to || !given || isNested(to) || (to.nullable && !judged.includes(name))) return false;
    return isString(to) === isString(given);
  });
  return columns.length > 0 ? [{ table: table.tableName, columns: Object.fromEntries(columns) }] : [];
}

/** What the runner reads in a source's option `properties.flink-hudi`. */
export function sourceSettings(job: Job, source: KafkaTable): object {
  const uses = usesOf(job, source);
  const changes = isChangeFormat(formatOf(source));
  const lists = {
    key: source.primaryKey,
    notNull: storedColumns(changes || source.badRecords === "skip" ? source.columns : [])
      .filter(({ type }) => !type.nullable)
      .map(({ name }) => name),
    identifying: changes ? feeding(uses, keyOf) : [],
    ordering: changes ? feeding(uses, precombineOf) : [],
    copies: uses.flatMap((use) => copiesOf(job, source, use)),
  };
  return {
    table: source.tableName,
    ...badRecordHandling(source),
    appliedByKey: (changes && isAppliedByKey(job, source, uses)) || undefined,
    severalTopics: (hasMetadata(source.columns, LOG_POSITION) && readsSeveralTopics(source)) || undefined,
    ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
  };
}
