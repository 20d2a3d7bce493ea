/** Hudi tables with readers, or that Spark compacts. */
import { set } from "../../../support/connector-sql";
import { CHANGELOG, files, reader, table, writer } from "../../builders/hudi-peers";

const retaining = (commits, rest = {}) => writer({ "clean.retain_commits": commits }, rest);
const byHours = (hours) => writer({ "clean.policy": "KEEP_LATEST_BY_HOURS", "clean.retain_hours": hours });

export const CASES = {
  "maintenance/retain-for-readers": {
    broken: [
      files(writer(), reader()),
      files(retaining(119), reader()),
      files(retaining(120), reader({}, { facts: 'readerLag = "121 min"' })),
      files(byHours(1), reader()),
      table({ facts: { readerLag: "241 min" } }),
    ],
    held: [
      files(retaining(120), reader()),
      files(writer(), reader({}, { facts: 'readerLag = "30 min"' })),
      files(byHours(2), reader()),
      files(writer(), reader({ "read.streaming.enabled": false })),
      table({ facts: { readerLag: "4 h" } }),
    ],
    notEvaluated: [
      files(writer({}, { before: "" }), reader()),
      files(writer({ "clean.async.enabled": false }), reader()),
      files(writer({ "clean.policy": "KEEP_LATEST_FILE_VERSIONS" }), reader()),
    ],
  },
  "maintenance/changelog-needs-flink": {
    broken: [
      table({ options: CHANGELOG, maintainedBy: "spark", facts: { compactedBy: "spark" } }, { cronJob: false }),
      table({ options: CHANGELOG }, { cronJob: { engine: "spark" } }),
      writer(CHANGELOG, { facts: "compactedBy = spark" }),
    ],
    held: [
      table({ options: CHANGELOG }),
      writer({}, { facts: "compactedBy = spark" }),
      writer(CHANGELOG),
      writer({ ...CHANGELOG, "compaction.async.enabled": false }, { facts: "compactedBy = flink" }),
    ],
    notEvaluated: [
      writer({ ...CHANGELOG, "compaction.async.enabled": false }),
      table({ options: CHANGELOG, maintainedBy: "other" }, { cronJob: false }),
    ],
  },
  "maintenance/spark-speculation": {
    broken: [
      table({ facts: { sparkWrites: true, sparkSpeculation: true } }),
      { script: "set spark.speculation=true;" },
      writer({ "hadoop.spark.speculation": "TRUE" }),
    ],
    held: [
      table({ facts: { compactedBy: "spark", sparkSpeculation: false } }),
      { script: set("spark.speculation", false) },
      {},
    ],
    notEvaluated: [table({ facts: { sparkWrites: true } }), writer({}, { facts: "compactedBy = spark" })],
  },
};
