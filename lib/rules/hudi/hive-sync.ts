import { sentenceOf } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { hiveNameOf, syncsToGlue } from "../../model/hudi/services";
import { definesStorage, type HudiTable, partitionColumnsOf, tableVersionOf } from "../../model/hudi/table";
import { BOOLEAN, key, nameIn, read } from "../../model/options/options";
import type { Stack } from "../../model/stack";
import { notEvaluated, type Rule, type Verdicts, type Written } from "../engine/rule";
import { list, optionName, worded } from "../support/wording";
import { ofWriter } from "../support/writes";
import { hudiOption } from "../../model/versions/engine-keys";

/** Whether the table is in a Hudi catalog in `hms` mode, which gives each table its own folder and syncs it to Hive. */
export function isInMetastore({ origin }: HudiTable): boolean {
  return origin?.catalogOptions?.type === "hudi" && origin.catalogOptions.mode?.toLowerCase() === "hms";
}

function hiveSyncFaults(table: HudiTable): Verdicts {
  const { options } = table;
  const mode = hudiOption(table, HUDI.hiveSyncMode);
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
        message: `Hive sync is on in mode ${mode} with no address, so it would connect to localhost, and the table would never appear in the metastore.`,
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
        : `The partition extractor ${extractor} cannot read the paths of a table with ${partitions.length} partition ${partitions.length === 1 ? "column" : "columns"}.`,
      fix: `Remove ${optionName(table, HUDI.hivePartitionExtractor)}: the default, MultiPartKeysValueExtractor, reads any number of partition columns.`,
      option: "hive_sync.partition_extractor_class",
    },
  ];
}

/** For components only: two scripts may be run against different metastores. */
function hiveNameFaults(table: HudiTable, stack: Stack): Verdicts {
  return (table.file === undefined ? stack.sharingHiveName(table) : [])
    .filter(({ options }) => read(options, HUDI.hiveUris) === read(table.options, HUDI.hiveUris))
    .map((other) => ({
      message: `${sentenceOf(other)} is also synced as ${hiveNameOf(table.options)}, so that name would show the partitions of both.`,
      fix: "Give one of the two another name in hiveSync. For a table that is being replaced, set hiveSync to false.",
    }));
}

const ATHENA_TABLE_VERSION = 6;

const SPARK_HIVE_SYNC = key(BOOLEAN, "hoodie.datasource.hive_sync.enable");
const METASTORE_ADDRESS = /(hive_sync\.(metastore\.uris|jdbc_?url|conf\.dir)|hive\.metastore\.uris)$/;

/** The option or catalog that shows that there is a metastore, as a message names it. */
function signOfCatalog({ table, job }: Written): string | undefined {
  const address = [table.options, job.platform.hadoopConfiguration]
    .flatMap((options) => Object.keys(options))
    .find((name) => METASTORE_ADDRESS.test(name));
  const catalog = Object.entries(job.definitions.catalogs).find(
    ([, { type, mode }]) => type === "hive" || (type === "hudi" && mode?.toLowerCase() === "hms"),
  );
  if (job.platform.catalog) return "the platform's catalog";
  return address ?? (catalog && `the catalog ${catalog[0]}`);
}

function syncFaults(written: Written): Verdicts {
  const { options } = written.table;
  const switchOf = [HUDI.hiveSync, SPARK_HIVE_SYNC].find((each) => read(options, each) !== undefined);
  if (!switchOf || read(options, switchOf)) return false;
  const [option, sign] = [nameIn(options, switchOf), signOfCatalog(written)];
  const fix = written.job.platform.catalog
    ? `Remove hiveSync and options["${option}"] from the table.`
    : `Set ${worded(written.table, 'options["hive_sync.enabled"] to true', "'hive_sync.enabled' = 'true'")}, with the metastore's address.`;
  if (!sign) {
    return {
      ...notEvaluated(
        `${option} is off, and nothing here shows a metastore to sync to.`,
        `${fix} Where there is none, remove ${option}.`,
      ),
      option,
    };
  }
  return {
    message: `${option} is off, although ${sign} shows a metastore. New partitions would never reach it, and queries that go through it would miss their rows.`,
    fix,
    option,
  };
}

export const HIVE_SYNC_RULES: readonly Rule[] = [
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
      "Hive sync has an address, a unique table name, and partition fields and an extractor that match the table.",
    reason:
      "A sync that fails is only logged, so the job looks healthy while other engines miss the table or its partitions.",
    fix: "Set the metastore or JDBC address, and leave the partition fields and the extractor unset.",
    table: (table, stack) =>
      definesStorage(table) &&
      read(table.options, HUDI.hiveSync) && [hiveSyncFaults(table), hiveNameFaults(table, stack)],
  },
  {
    id: "hudi/glue-table-version",
    level: "warn",
    summary: "A table in Glue has table version 6.",
    reason: "AWS documents Athena for tables of Hudi 0.14 and 0.15 only, which cannot open a newer table version.",
    fix: "Set tableVersion to 6 before the table is first written. Waive the rule if only Hudi 1.x reads it.",
    table: (table) =>
      definesStorage(table) &&
      syncsToGlue(table) &&
      tableVersionOf(table) > ATHENA_TABLE_VERSION && {
        message: `The table is synced to Glue, and has table version ${tableVersionOf(table)}, which Athena is not documented to read.`,
        fix: `Set ${worded(table, "tableVersion: 6 on it or on its platform", "'hoodie.write.table.version' = '6'")} before it is first written. If only Hudi 1.x reads it, waive this rule.`,
      },
  },
  {
    id: "hudi/hive-sync-disabled",
    level: "error",
    summary: "Hive sync is not turned off where there is a metastore.",
    reason: "New partitions never reach the metastore, so queries that go through it miss their rows, with no error.",
    fix: "Set hive_sync.enabled to true, with the metastore's address.",
    written: syncFaults,
  },
];
