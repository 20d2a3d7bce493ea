/** The statements that declare a job's components to Flink. */
import { HUDI_READ } from "../../model/options/connector-keys";
import { metastoreOf } from "../../model/hudi/services";
import { HUDI } from "../../model/hudi/keys";
import { isLookedUp, readingFrom } from "../../model/hudi/source";
import { activeRestore, type Job } from "../../model/workloads/job";
import { securityOptions } from "../../model/kafka/connection";
import { formatOf, type KafkaTable, startingAt } from "../../model/kafka/source";
import { asLoaded } from "../../model/workloads/load";
import { read, toOptions } from "../../model/options/options";
import type { OtherTable } from "../../model/tables/other-table";
import { withoutCleanAtStart } from "../../model/hudi/retention";
import type { SecretKey } from "../../model/platform/security-data";
import type { TableDefinition } from "../../model/tables/table";
import { createTable } from "./ddl";
import { sinkSettings } from "./sink-settings";
import { quoteName } from "../../syntax/quote";
import { sourceSettings } from "./source-settings";

const RATE_LIMIT = "flink_hudi_rate_limit";
const SOURCE_SETTINGS = "properties.flink-hudi";
export const SINK_SETTINGS = "flink-hudi";
const LOOKUP_CONNECTOR = "flink-hudi-lookup";
const HIVE_CONNECTOR = "flink-hudi-hive";

export interface Generated {
  readonly text: string;
  /** Those that the text refers to. */
  readonly secrets?: readonly SecretKey[];
}

/** The table behind the view that a rate-limited source becomes. */
export function unlimitedName(source: Pick<TableDefinition, "tableName">): string {
  return `${source.tableName}__unlimited`;
}

/**
 * Flink trusts a source's NOT NULL without checking it, and computes with -1 where a record has no value. A column
 * that is declared nullable passes the NULL on, to be refused by the sink. In Avro, NOT NULL is part of the encoding.
 */
function withNullableColumns(source: KafkaTable): KafkaTable {
  if (formatOf(source) === "avro") return source;
  const columns = source.columns.map((column) =>
    column.kind === "physical" ? { ...column, type: { ...column.type, nullable: true } } : column,
  );
  return { ...source, columns };
}

/**
 * Passes settings to the runner as JSON in a table option. The connector accepts this key without reading it, so plain
 * Flink still accepts the DDL.
 */
function withSettings<Table extends TableDefinition>(table: Table, key: string, settings: object): Table {
  return { ...table, options: { ...table.options, [key]: JSON.stringify(settings) } };
}

/**
 * Swaps in the runtime's connector where Flink's own falls short: for Hive, which Flink reads only through a catalog,
 * and for a Hudi lookup, which must stay current.
 */
function withOwnConnector(table: OtherTable, { platform, versions }: Job): OtherTable {
  if (isLookedUp(table)) return { ...table, options: { ...table.options, connector: LOOKUP_CONNECTOR } };
  if (table.options.connector !== "hive") return table;
  const metastore = toOptions(versions, [[HUDI.hiveUris, metastoreOf(platform)]]);
  return { ...table, options: { ...metastore, ...table.options, connector: HIVE_CONNECTOR } };
}

/**
 * A table's DDL. With a rate limit, the table is renamed and a view under its name calls the limiting function. The
 * call is in a `WHERE`, since the planner would prune one in a column that the query does not select.
 *
 * @param readers How many subtasks get rows, and so share the rate limit.
 */
function declare(declared: TableDefinition, job: Job, readers = job.parallelism): Generated[] {
  const { rateLimit, secrets, security, options } = declared;
  const source = { ...declared, options: { ...options, ...securityOptions(security), ...options } };
  if (rateLimit === undefined) return [{ text: createTable(source), secrets }];
  const table = unlimitedName(source);
  const rate = Number((rateLimit / readers).toPrecision(9))
    .toString()
    .replace("e", "E");
  const filter = `${RATE_LIMIT}(${rate.includes("E") ? rate : `${rate}E0`})`;
  return [
    { text: createTable({ ...source, tableName: table }), secrets },
    { text: `CREATE VIEW ${quoteName(source.tableName)} AS\nSELECT * FROM ${quoteName(table)} WHERE ${filter}` },
  ];
}

export function declarationsOf(job: Job): Generated[] {
  const { sources, others, sinks, parallelism } = job;
  const limited = [...sources, ...others].some(({ rateLimit }) => rateLimit !== undefined);
  const from = activeRestore(job)?.from;
  const all = [
    ...(limited ? [{ text: `CREATE TEMPORARY SYSTEM FUNCTION ${RATE_LIMIT} AS 'flinkhudi.RateLimit'` }] : []),
    ...sources.flatMap((source) =>
      declare(
        withNullableColumns(withSettings(startingAt(source, from), SOURCE_SETTINGS, sourceSettings(job, source))),
        job,
        Math.min(parallelism, source.partitions ?? Infinity),
      ),
    ),
    ...others.flatMap((table) =>
      declare(withOwnConnector(readingFrom(table, from), job), job, read(table.options, HUDI_READ.tasks)),
    ),
    ...sinks.flatMap((table) =>
      declare(
        withSettings(job.batch ? asLoaded(table) : withoutCleanAtStart(table), SINK_SETTINGS, sinkSettings(job, table)),
        job,
      ),
    ),
  ];
  // Views come last: Flink creates a view's source at once, and the runner's source looks up the sinks that it feeds.
  const isView = ({ text }: Generated): boolean => text.startsWith("CREATE VIEW");
  return [...all.filter((each) => !isView(each)), ...all.filter(isView)];
}
