/** What a Hudi table owes to the engines beside Flink: Spark, and those that find it through a Hive metastore. */
import { HUDI } from "../../model/hudi/keys";
import { type HudiTable, needsCompaction, usesStateIndex } from "../../model/hudi/table";
import { BOOLEAN, key, nameIn, type Options, read } from "../../model/options/options";
import { factFix, notEvaluated, type Rule, type Verdicts, worded, type Written } from "../engine/rule";

const SPECULATION = key(BOOLEAN, "spark.speculation", "hadoop.spark.speculation");
const SPARK_HIVE_SYNC = key(BOOLEAN, "hoodie.datasource.hive_sync.enable");
const METASTORE_ADDRESS = /(hive_sync\.(metastore\.uris|jdbc_?url|conf\.dir)|hive\.metastore\.uris)$/;

const CORRUPTS = "Spark then runs a slow task twice, and both copies write the same Hudi files.";

function statedSpeculation(options: Options): Verdicts {
  const option = nameIn(options, SPECULATION);
  return (
    read(options, SPECULATION) && {
      message: `${option} is on. ${CORRUPTS}`,
      fix: `Set ${option} to false, or remove it.`,
      option,
    }
  );
}

function speculationFaults(table: HudiTable): Verdicts {
  const { sparkSpeculation, sparkWrites, compactedBy } = table.facts;
  if (sparkSpeculation) {
    return {
      message: `The Spark jobs of ${table.tableName} run with spark.speculation. ${CORRUPTS}`,
      fix: "Run them with --conf spark.speculation=false, then set the fact sparkSpeculation to false.",
    };
  }
  return (
    sparkSpeculation === undefined &&
    (sparkWrites === true || compactedBy === "spark") &&
    notEvaluated(
      `Spark ${sparkWrites ? "writes" : "compacts"} ${table.tableName}, and its settings are not known.`,
      factFix(table, "sparkSpeculation", "false"),
    )
  );
}

function isChangelog(table: HudiTable): boolean {
  return needsCompaction(table) && read(table.options, HUDI.changelog) === true;
}

/** What shows that there is a metastore to sync to. */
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

export const OTHER_ENGINE_RULES: readonly Rule[] = [
  {
    id: "hudi/state-index-flink-only",
    level: "locked",
    summary: "A table that Spark keeps writing does not use the state index.",
    reason:
      "The state index lives in the Flink job. Spark does not see the rows that are still in log files, and Flink does not see Spark's, so both insert a key twice.",
    fix: "Use the bucket index, which both engines share. A first load or compaction by Spark needs no change.",
    table(table) {
      if (!usesStateIndex(table) || table.facts.sparkWrites === false) return false;
      if (table.facts.sparkWrites === undefined) {
        return notEvaluated(
          "The table has the state index, and it is not known whether Spark writes it too.",
          factFix(table, "sparkWrites", "false"),
        );
      }
      return {
        message:
          "Spark keeps writing this table, and its index is in Flink's state, which Spark can neither read nor update. Keys would be stored twice.",
        fix: `Use ${worded(table, 'index: { type: "bucket", buckets }', "'index.type' = 'BUCKET'")} in both engines, on a new path if the table has data.`,
        option: nameIn(table.options, HUDI.indexType),
      };
    },
  },
  {
    id: "maintenance/changelog-needs-flink",
    level: "locked",
    summary: "Flink, not Spark, compacts a changelog table.",
    reason:
      "Spark's compaction does not handle the _hoodie_operation column, in which Flink keeps the kind of each change.",
    fix: "Compact the table with a CompactionCronJob, or with Hudi's Flink compactor.",
    table: (table) =>
      isChangelog(table) &&
      table.facts.compactedBy === "spark" && {
        message:
          "changelog.enabled is on, and Spark compacts the table. Spark does not handle the _hoodie_operation column of its log files, so compaction would fail.",
        fix: `Compact it with ${worded(table, "a CompactionCronJob", "Hudi's Flink compactor")}, then set the fact compactedBy to "flink".`,
        option: nameIn(table.options, HUDI.changelog),
      },
    maintained: ({ table, cronJob }) =>
      isChangelog(table) &&
      cronJob.engine === "spark" && {
        message: `${table.tableName} keeps a changelog, and Spark does not handle the _hoodie_operation column of its log files, so compaction would fail.`,
        fix: 'List it in a CompactionCronJob whose engine is "flink".',
      },
    settled: ({ table }, stack) =>
      isChangelog(table) &&
      table.facts.compactedBy === undefined &&
      read(table.options, HUDI.executesCompaction) === false &&
      stack.maintainersOf(table).length === 0 &&
      notEvaluated(
        "The table keeps a changelog, and it is not known which engine compacts it.",
        factFix(table, "compactedBy", '"flink"'),
      ),
  },
  {
    id: "maintenance/spark-speculation",
    level: "locked",
    summary: "spark.speculation is off.",
    reason: "Spark then runs a slow task twice, and both copies write the same Hudi files, which can corrupt them.",
    fix: "Run every Spark job that writes or compacts Hudi with spark.speculation=false.",
    table: (table) => [statedSpeculation(table.options), speculationFaults(table)],
    job: ({ configuration }) => statedSpeculation(configuration),
    cronJob: ({ sparkConfiguration }) => statedSpeculation(sparkConfiguration),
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
