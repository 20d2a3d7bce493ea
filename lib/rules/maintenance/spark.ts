import { HUDI } from "../../model/hudi/keys";
import { type HudiTable, needsCompaction } from "../../model/hudi/table";
import { BOOLEAN, key, nameIn, type Options, read } from "../../model/options/options";
import { notEvaluated, type Rule, type Verdicts } from "../engine/rule";
import { factFix, worded } from "../support/wording";

const SPECULATION = key(BOOLEAN, "spark.speculation", "hadoop.spark.speculation");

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

export const SPARK_RULES: readonly Rule[] = [
  {
    id: "maintenance/changelog-needs-flink",
    level: "locked",
    summary: "Flink, not Spark, compacts a table with changelog.enabled.",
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
];
