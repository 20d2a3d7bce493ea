import { storedColumns } from "../../model/tables/columns";
import { sentenceOf, whereIs } from "../../model/arguments/declared";
import { DEFAULT_CATALOG } from "../../model/script/definitions";
import { HUDI } from "../../model/hudi/keys";
import { hiveNameOf } from "../../model/hudi/services";
import {
  definesStorage,
  type HudiTable,
  isMergeOnRead,
  isUpserted,
  partitionColumnsOf,
  pathOf,
  qualifiedName,
} from "../../model/hudi/table";
import { read } from "../../model/options/options";
import type { Stack } from "../../model/stack";
import { formatSize, MIB } from "../../model/options/units";
import { isUnknown } from "../../model/arguments/unknown";
import { filledIn } from "../../model/options/words";
import { HIVE_RESERVED_WORDS } from "./hive-words";
import { list, notEvaluated, notKnownYet, type Rule, type Verdict, type Verdicts, worded } from "../engine/rule";
import { optionName, restoreOption } from "../support/wording";
import { ofWriter, streams } from "../support/writes";

function nameFault(name: string): string | undefined {
  if (!/^[A-Za-z_]\w*$/.test(name)) return "must start with a letter or _, and hold only letters, digits and _";
  if (name.length > 128) return `has ${name.length} characters, and may have 128`;
  return HIVE_RESERVED_WORDS.has(name.toLowerCase()) ? "is a word that Hive reserves" : undefined;
}

/** The names that the stored table goes by. In a script, one that `hoodie.table.name` replaces stays in the script. */
function storedNames({ tableName, options, file }: HudiTable): { name: string; option?: string }[] {
  const stated = ["hoodie.table.name", "hive_sync.table"].flatMap((option) =>
    options[option] ? [{ name: options[option], option }] : [],
  );
  const all = [...(file !== undefined && options["hoodie.table.name"] ? [] : [{ name: tableName }]), ...stated];
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
}

/** Scripts name one table differently for its reader, for its first load and for each of its concurrent writers. */
function isAnother(table: HudiTable, other: HudiTable, stack: Stack): boolean {
  if (table.file === undefined) return qualifiedName(other) !== qualifiedName(table);
  const isAlias = (each: HudiTable): boolean =>
    each.readOnly === true ||
    !["upsert", "insert"].includes(read(each.options, HUDI.operation) ?? "upsert") ||
    (read(each.options, HUDI.concurrencyMode) ?? "SINGLE_WRITER") !== "SINGLE_WRITER" ||
    stack.writesTo(each).some((written) => written.table === each && streams(written) === false);
  const sharesName = storedNames(table).some(({ name }) => storedNames(other).some((each) => each.name === name));
  return !sharesName && !isAlias(table) && !isAlias(other);
}

function pathClash(table: HudiTable, other: HudiTable, how: string): Verdict {
  return {
    message: `The path ${pathOf(table)} ${how} ${pathOf(other)}, the path of ${whereIs(other, table)}. Each table would read and clean the other's files.`,
    fix: `Give each table a folder of its own: change ${worded(table, "path, database or tableName", "'path'")}.`,
    option: "path",
  };
}

function pathFaults(table: HudiTable, stack: Stack): Verdicts {
  if (pathOf(table).trim() === "") {
    const catalog = table.origin?.catalog ?? DEFAULT_CATALOG;
    if (catalog !== DEFAULT_CATALOG && !table.origin?.catalogOptions && !table.origin?.statement.temporary) {
      const message = `The table has no path, and the catalog ${catalog}, which the script does not create, may give it one.`;
      return notEvaluated(message, "Put the CREATE CATALOG into the script, or set 'path'.");
    }
    return {
      message: "The table has no path, so the job would fail at start.",
      fix: worded(table, "Set path, or leave it out.", "Set 'path', or create the table in a Hudi catalog."),
      option: "path",
    };
  }
  const sharing = stack.sharingLocation(table).filter((other) => isAnother(table, other, stack));
  return [
    sharing.map((other) => pathClash(table, other, "is the same place as")),
    stack.nesting(table).map((other) => pathClash(table, other, "nests with")),
    isUnknown(pathOf(table)) && !isInMetastore(table) && { ...notKnownYet("The table's path", table), option: "path" },
  ];
}

/** A Hudi catalog in a metastore gives each table a folder of its own, and syncs it. */
function isInMetastore({ origin }: HudiTable): boolean {
  return origin?.catalogOptions?.type === "hudi" && origin.catalogOptions.mode?.toLowerCase() === "hms";
}

function hiveSyncFaults(table: HudiTable): Verdicts {
  const { options } = table;
  const mode = read(options, HUDI.hiveSyncMode) ?? "hms";
  const address = mode === "jdbc" ? "hive_sync.jdbc_url" : "hive_sync.metastore.uris";
  const partitions = partitionColumnsOf(table);
  const stated = read(options, HUDI.hivePartitionFields);
  const synced = stated?.length ? stated : partitions;
  const extractor = read(options, HUDI.hivePartitionExtractor)?.split(".").at(-1) ?? "";
  const fitsExtractor = {
    NonPartitionedExtractor: partitions.length === 0,
    SinglePartPartitionValueExtractor: partitions.length === 1,
    SlashEncodedDayPartitionValueExtractor: partitions.length === 1,
    HiveStylePartitionValueExtractor: partitions.length === 1,
  }[extractor];
  const isMisspelled = extractor === "MultiPartKeyValueExtractor";
  return [
    mode !== "glue" &&
      !isInMetastore(table) &&
      !options[address] &&
      !(mode !== "jdbc" && options["hive_sync.conf.dir"]) && {
        message: `Hive sync is on in mode ${mode} with no address, so it would call localhost and the table would never appear.`,
        fix: `Set ${optionName(table, address)}.`,
        option: "hive_sync.enabled",
      },
    synced.join() !== partitions.join() && {
      message: `Hive sync lists the partition fields ${list(synced)}, and the table has ${list(partitions) || "none"}. Hive would not find its partitions.`,
      fix: `Remove ${optionName(table, HUDI.hivePartitionFields)}.`,
      option: "hive_sync.partition_fields",
    },
    (fitsExtractor === false || isMisspelled) && {
      message: isMisspelled
        ? `Hudi has no partition extractor ${extractor}, so every sync would fail.`
        : `The partition extractor ${extractor} cannot read the paths of a table with ${partitions.length} partition columns.`,
      fix: `Remove ${optionName(table, HUDI.hivePartitionExtractor)}: the default, MultiPartKeysValueExtractor, reads any.`,
      option: "hive_sync.partition_extractor_class",
    },
  ];
}

/** Scripts are not all run against one metastore. */
function hiveNameFaults(table: HudiTable, stack: Stack): Verdicts {
  return (table.file === undefined ? stack.sharingHiveName(table) : [])
    .filter(({ options }) => read(options, HUDI.hiveUris) === read(table.options, HUDI.hiveUris))
    .map((other) => ({
      message: `${sentenceOf(other)} is also synced as ${hiveNameOf(table.options)}, so that name would show the partitions of both.`,
      fix: "Give one of the two another name in hiveSync. For a table that is being replaced, set hiveSync to false.",
    }));
}

export const HUDI_TABLE_RULES: readonly Rule[] = [
  {
    id: "hudi/table-name",
    level: "error",
    summary: "A table's name is one that Hive accepts.",
    reason:
      "Hive, Spark and Trino cannot register or query a table under another name, and a stored table is hard to rename.",
    fix: "Start the name with a letter or _, use only letters, digits and _, keep to 128 characters, and avoid Hive's reserved words.",
    table: (table) =>
      definesStorage(table) &&
      storedNames(table).map(({ name, option }) => {
        const fault = nameFault(filledIn(name));
        return (
          fault !== undefined && {
            message: `The table name "${name}" ${fault}. Catalogs and other engines cannot use it.`,
            fix: worded(
              table,
              "Set tableName, or rename the component.",
              option ? `Change '${option}'.` : "Rename the table.",
            ),
            option,
          }
        );
      }),
  },
  {
    id: "hudi/lowercase-names",
    level: "error",
    summary: "Table and column names are lower case.",
    reason:
      "Hive and Spark fold names to lower case and Flink does not, so they miss the table or read its columns as NULL.",
    fix: "Write the table's name and its columns' names in lower case.",
    table(table) {
      const hasUpper = (name: string): boolean => filledIn(name) !== filledIn(name).toLowerCase();
      const tables = storedNames(table).filter(({ name }) => hasUpper(name));
      const columns = storedColumns(table.columns).filter(({ name }) => hasUpper(name));
      const names = [...tables, ...columns].map(({ name }) => name);
      return (
        definesStorage(table) &&
        names.length > 0 && {
          message: `Upper-case letters in ${list(names)}. Hive and Spark fold case where Flink does not, so they would miss these names.`,
          fix: worded(table, "Use lower case in tableName and columns.", "Write these names in lower case."),
          option: tables[0]?.option,
          column: tables.length > 0 ? undefined : columns[0]?.name,
        }
      );
    },
  },
  {
    id: "hudi/path",
    level: "locked",
    summary: "Every table has a path, and distinct tables do not share or nest paths.",
    reason: "Two tables in one folder read each other's files, and each one's cleaner deletes the other's.",
    fix: "Give each table a folder of its own, outside every other table's.",
    table: pathFaults,
  },
  {
    id: "hudi/streaming-needs-mor",
    level: "error",
    summary: "A table that a streaming job upserts is MERGE_ON_READ.",
    reason:
      "An upsert into a COPY_ON_WRITE table rewrites whole files at every checkpoint, so the job falls behind as the table grows.",
    fix: "Make the table MERGE_ON_READ, and compact it offline.",
    written(written) {
      const { table, job } = written;
      const streaming = isUpserted(table) && !isMergeOnRead(table) && streams(written);
      if (streaming === undefined) {
        return notEvaluated(
          "The table is COPY_ON_WRITE, and the script does not show whether its input ever ends.",
          "Define the tables that the INSERT reads, or SET 'execution.runtime-mode'.",
        );
      }
      const byDefault = read(table.options, HUDI.tableType) === undefined ? ", which is Hudi's default type" : "";
      return (
        streaming && {
          message: `${sentenceOf(job)} streams upserts into a COPY_ON_WRITE table${byDefault}. Every checkpoint would rewrite whole files, and the job would fall behind as the table grows.`,
          fix: worded(table, 'Use tableType: "MERGE_ON_READ".', "Set 'table.type' = 'MERGE_ON_READ'."),
          option: "table.type",
        }
      );
    },
  },
  {
    id: "hudi/cow-dedup",
    level: "error",
    summary: "An upserted COPY_ON_WRITE table has write.precombine on.",
    reason:
      "Without it, the first file of each bucket is written with every version of a key that arrived in one batch.",
    fix: "Leave write.precombine on.",
    table: (table) =>
      isUpserted(table) &&
      !isMergeOnRead(table) &&
      !read(table.options, HUDI.precombine) && {
        message:
          "write.precombine is off on a COPY_ON_WRITE table. Without it, the first file of each bucket keeps duplicate keys.",
        ...restoreOption(table, HUDI.precombine, "true"),
      },
  },
  {
    id: "hudi/hive-sync",
    level: "warn",
    summary: "A written table is synced to a catalog.",
    reason: "Hive, Spark and Trino find a table, and each new partition, only through the catalog.",
    fix: "Turn hive_sync.enabled on, with the metastore's address.",
    ...ofWriter((table) => {
      const syncs = read(table.options, HUDI.hiveSync);
      const fix = `Where there is a Hive metastore, turn ${optionName(table, HUDI.hiveSync)} on and give its address.`;
      if (syncs ?? isInMetastore(table)) return false;
      if (table.file === undefined) {
        return notEvaluated("The platform has no catalog to sync the table to.", "Set the platform's catalog.");
      }
      if (syncs === undefined) return notEvaluated("The script does not show a catalog to sync the table to.", fix);
      return {
        message: "Hive sync is turned off, so other engines will not find the table.",
        fix,
        option: "hive_sync.enabled",
      };
    }),
  },
  {
    id: "hudi/hive-sync-complete",
    level: "locked",
    summary:
      "Hive sync has its address, a name that no other table has, and partition fields and an extractor that match the table.",
    reason:
      "A sync that fails is only logged, so the job looks healthy while other engines miss the table or its partitions.",
    fix: "Give the sync mode's address, and leave the partition fields and the extractor to Hudi.",
    table: (table, stack) =>
      definesStorage(table) &&
      read(table.options, HUDI.hiveSync) && [hiveSyncFaults(table), hiveNameFaults(table, stack)],
  },
  {
    id: "hudi/ignore-failed",
    level: "error",
    summary: "write.ignore.failed is off.",
    reason:
      "Rows that fail to write are dropped while the checkpoint succeeds, and their offsets are never read again.",
    fix: "Remove write.ignore.failed, and keep bad rows out in the query or at the source.",
    table: (table) =>
      !table.readOnly &&
      read(table.options, HUDI.ignoreFailed) && {
        message: "write.ignore.failed is on, so rows that fail to write are dropped while the checkpoint succeeds.",
        fix: `Remove ${optionName(table, HUDI.ignoreFailed)}.`,
        option: "write.ignore.failed",
      },
  },
  {
    id: "hudi/file-sizes",
    level: "warn",
    summary: "The small-file limit is below the maximum file size.",
    reason:
      "Hudi adds rows to every file under the small-file limit, so files that can never pass it are rewritten again and again.",
    fix: "Keep hoodie.parquet.small.file.limit below the maximum file size.",
    table(table) {
      const { options } = table;
      const maxKey = read(options, HUDI.maxFileBytes) === undefined ? HUDI.maxFileMb : HUDI.maxFileBytes;
      const small = read(options, HUDI.smallFileBytes) ?? 100 * MIB;
      const max = read(options, HUDI.maxFileBytes) ?? (read(options, HUDI.maxFileMb) ?? 120) * MIB;
      return (
        definesStorage(table) &&
        small >= max && {
          message: `Files under ${formatSize(small)} count as small, and a file ends at ${formatSize(max)}. Every file would stay small, and be rewritten again and again.`,
          fix: `Lower ${optionName(table, HUDI.smallFileBytes)}, or raise ${optionName(table, maxKey)}.`,
          option: (read(options, HUDI.smallFileBytes) === undefined ? maxKey : HUDI.smallFileBytes).spellings[0],
        }
      );
    },
  },
];
