/** Column types that Hudi stores, and that some of its readers and writers then get wrong. */
import { HUDI } from "../../model/hudi/keys";
import {
  definesStorage,
  type HudiTable,
  isMergeOnRead,
  isUpserted,
  keyOf,
  partitionColumnsOf,
} from "../../model/hudi/table";
import { HUDI_READ } from "../../model/options/connector-keys";
import { type Key, nameIn, read } from "../../model/options/options";
import { storedColumns } from "../../model/tables/columns";
import type { TableDefinition } from "../../model/tables/table";
import { hudiOf } from "../../model/versions/releases";
import { isBulkLoaded } from "../../model/workloads/load";
import { typeText } from "../../sql/emit/ddl";
import { type DataType, fractionDigits, isNested, isTimestamp, typesWithin } from "../../syntax/data-type";
import type { Rule, Verdicts, Written } from "../engine/rule";
import { distinct, sinksOf, sourcesOf, type Use } from "../support/uses";
import { atOption, atTable, eachOf, nameOf } from "../support/verdicts";
import { list } from "../support/wording";

const USE_FLINK = 'List the table in a CompactionCronJob whose engine is "flink"';
const AS_TEXT = "Store the column as a STRING, with CAST or DATE_FORMAT.";

function columnsWhere({ columns }: TableDefinition, test: (type: DataType, name: string) => boolean): string[] {
  return storedColumns(columns)
    .filter(({ type, name }) => test(type, name))
    .map(({ name }) => name);
}

/** The first option that makes Hudi use its own Parquet reader in a place where our job jar cannot replace it. */
function ownReading({ table: { options }, insert }: Use): Key | undefined {
  const streams = read(options, HUDI_READ.streaming) ?? read(options, HUDI_READ.startCommit);
  const switches = insert
    ? [HUDI.schemaOnRead, HUDI.schedulesClustering, HUDI.executesClustering]
    : [HUDI.schemaOnRead, HUDI_READ.secondSource, ...(streams ? [HUDI.cdc] : [])];
  const isOptimized = !insert && read(options, HUDI_READ.queryType) === "read_optimized";
  return isOptimized ? HUDI_READ.queryType : switches.find((key) => read(options, key));
}

function nestedFaults(use: Use): Verdicts {
  const nested = columnsWhere(use.table, isNested);
  if (nested.length === 0) return false;
  const harm = `${list(nested)} of ${nameOf(use)}: it reads an empty array or map as one that holds a NULL, and fails on most nested ones`;
  const key = ownReading(use);
  if (key) {
    const option = nameIn(use.table.options, key);
    return {
      message: `Under ${option}, Hudi would use its own Parquet reader for ${harm}.`,
      fix: `Remove ${option}, or store those columns as JSON text.`,
      ...atOption(use, key),
    };
  }
  const deep = columnsWhere(use.table, (type) =>
    [...typesWithin(type)].some(({ elements }) => elements.some(isNested)),
  );
  if (use.job.scripted && use.read && deep.length > 0 && hudiOf(use.job.versions).failsOnNestedElements) {
    return {
      message: `Hudi ${use.job.versions.hudi}'s Parquet reader for Flink takes only plain values in an array or a map, and fails on ${list(deep)} of ${nameOf(use)}.`,
      fix: "Read the table in a job that this library deploys, which replaces that reader, or store those columns as JSON text.",
      ...atTable(use),
    };
  }
  return (
    use.job.scripted &&
    use.read !== undefined && {
      level: "warn",
      message: `Hudi's Parquet reader for Flink may misread ${harm}.`,
      fix: "Read the table in a job that this library deploys, which replaces that reader, or store those columns as JSON text.",
      ...atTable(use),
    }
  );
}

/** Whether Hudi would use its timestamp key generator for a time partition column. That handles only seconds and milliseconds. */
function formatsPartition(table: HudiTable): boolean {
  const isSimple = partitionColumnsOf(table).length === 1 && keyOf(table).length <= 1;
  return isSimple && read(table.options, HUDI.keyGeneratorClass) === undefined;
}

function unwrittenPartitions(table: HudiTable): Verdicts {
  const hasNoUnit = (type: DataType): boolean => type.name === "TIMESTAMP" && ![0, 3].includes(fractionDigits(type));
  if (!formatsPartition(table) || "hoodie.keygen.timebased.timestamp.type" in table.options) return false;
  return columnsWhere(table, (type, name) => hasNoUnit(type) && partitionColumnsOf(table).includes(name)).map(
    (column) => ({
      message: `Hudi can partition by a TIMESTAMP only of precision 0 or 3, so the job would fail on the partition column "${column}".`,
      fix: AS_TEXT,
      column,
    }),
  );
}

function unreadPartitions(table: HudiTable): Verdicts {
  const isUnread = ({ name }: DataType): boolean => name === "TIME" || name === "TIMESTAMP_LTZ";
  return columnsWhere(table, (type, name) => isUnread(type) && partitionColumnsOf(table).includes(name)).map(
    (column) => ({
      message: `Flink cannot read a base file of a table that is partitioned by a TIME or a TIMESTAMP_LTZ, as "${column}" is.`,
      fix: AS_TEXT,
      column,
    }),
  );
}

function loadedKeys({ table }: Written): Verdicts {
  if (!hudiOf(table.versions).bulkLoadSpellsTimesDifferently || !isBulkLoaded(table) || keyOf(table).length === 0)
    return false;
  // A bulk load and an upsert use the same timestamp key generator, so a partition that it formats is the same in both.
  const spelled = [...keyOf(table), ...(formatsPartition(table) ? [] : partitionColumnsOf(table))];
  const differs = (type: DataType): boolean => type.name === "DATE" || (isTimestamp(type) && fractionDigits(type) > 3);
  return columnsWhere(table, (type, name) => differs(type) && spelled.includes(name)).map((column) => ({
    message: `A bulk load on Hudi ${table.versions.hudi} formats "${column}" in record keys and partition paths differently from an upsert, so each row that is updated later would be stored twice.`,
    fix: `${AS_TEXT} Or load the table with upserts.`,
    table: table.tableName,
    column,
  }));
}

/** Each decimal and row within a type, under the name that Parquet gives it. */
function namedTypes(name: string, type: DataType): [string, string][] {
  const inner = [
    ...type.fields.flatMap((field) => namedTypes(field.name, field.type)),
    ...type.elements.flatMap((element) => namedTypes(type.name === "ARRAY" ? "element" : "value", element)),
  ];
  const own = type.name === "DECIMAL" ? typeText({ ...type, nullable: true }) : type.name === "ROW" && "ROW";
  return own ? [[name, own], ...inner] : inner;
}

/** Hudi reads a base file to merge it with an Avro schema that names each decimal type after its field, so two such names can clash. */
function clashingDecimals(table: HudiTable, merger: string, fix: string): Verdicts {
  if (!hudiOf(table.versions).failsOnDecimalsOfOneName) return false;
  const seen = new Map<string, { column: string; type: string }>();
  for (const { name: column, type: whole } of storedColumns(table.columns)) {
    for (const [name, type] of namedTypes(column, whole)) {
      const first = seen.get(name) ?? seen.set(name, { column, type }).get(name)!;
      if (first.type === type) continue;
      return {
        message: `${list([...new Set([first.column, column])])} of ${table.tableName} have a ${first.type} and a ${type} that Parquet both names "${name}". On Hudi ${table.versions.hudi}, ${merger} would fail on every file that it has written.`,
        fix,
      };
    }
  }
  return false;
}

function rewrittenFiles(table: HudiTable): Verdicts {
  return (
    !isMergeOnRead(table) &&
    isUpserted(table) &&
    clashingDecimals(table, "a COPY_ON_WRITE writer", "Use MERGE_ON_READ, or store one of the two as a STRING.")
  );
}

function sparkLists(table: HudiTable): Verdicts {
  if (!hudiOf(table.versions).sparkFailsOnNullInArray) return false;
  const open = columnsWhere(table, (type) =>
    [...typesWithin(type)].some(({ name, elements }) => name === "ARRAY" && elements[0]!.nullable),
  );
  return (
    open.length > 0 && {
      message: `Spark on Hudi ${table.versions.hudi} cannot write a NULL in an array, so one in ${list(open)} would stop every compaction of ${table.tableName}.`,
      fix: `${USE_FLINK}, or declare the elements NOT NULL.`,
    }
  );
}

export const HUDI_TYPE_RULES: readonly Rule[] = [
  {
    id: "hudi/types-survive",
    level: "error",
    summary:
      "Column types are ones that the table's readers, bulk loads and compaction handle correctly. A script that reads nested columns only warns, unless its Hudi fails on them.",
    reason:
      "Hudi's Parquet reader for Flink misreads arrays, maps and rows. A FlinkSqlJob replaces it, except in CDC reads of COPY_ON_WRITE, read-optimized queries, clustering and schema on read. Hudi formats some time types inconsistently in keys and paths, and 0.14 cannot merge two decimal types with one field name.",
    fix: "Remove the option that the message names, or store the column as a STRING.",
    table: (table) =>
      definesStorage(table) && [unwrittenPartitions(table), unreadPartitions(table), rewrittenFiles(table)],
    job: (job) => [
      eachOf(distinct(sinksOf(job, "Hudi")), nestedFaults),
      eachOf(distinct(sourcesOf(job, "Hudi")), nestedFaults),
    ],
    written: loadedKeys,
    maintained: (maintained) =>
      maintained.cronJob.engine === "spark" && [
        sparkLists(maintained.table),
        clashingDecimals(maintained.table, "Spark's compaction", `${USE_FLINK}.`),
      ],
  },
];
