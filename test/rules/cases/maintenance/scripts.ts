/** Scripts that break each rule, and scripts that come close and do not. */
import { NO_SETTINGS } from "../../../support/ingest-script";
import {
  append,
  cow,
  ddl,
  elsewhere,
  files,
  hint,
  hudi,
  load,
  old,
  reader,
  script,
  table,
} from "../../builders/hudi-scripts";

const handedOver = { "clean.async.enabled": false, "hoodie.archive.automatic": false };
const nonBlocking = (schedules: boolean) =>
  hudi({
    "hoodie.write.concurrency.mode": "NON_BLOCKING_CONCURRENCY_CONTROL",
    "compaction.schedule.enabled": schedules,
  });

export const CASES = {
  "maintenance/compaction-required": {
    held: [hudi({ "compaction.async.enabled": undefined }), table(elsewhere), table({ facts: "compactedBy = spark" })],
    notEvaluated: [script()],
  },
  "maintenance/clean-required": {
    broken: [table(elsewhere)],
    held: [script(), table(elsewhere, handedOver)],
    notEvaluated: [hudi(handedOver)],
  },
  "maintenance/archive-required": {
    broken: [table(elsewhere)],
    held: [script(), table(elsewhere, handedOver)],
    notEvaluated: [hudi(handedOver)],
  },
  "maintenance/daily": {
    broken: [
      hudi({ "compaction.delta_commits": 1441 }),
      ddl({ "compaction.trigger.strategy": "time_elapsed", "compaction.delta_seconds": 86401 }),
    ],
    held: [
      hudi({ "compaction.delta_commits": 1440 }),
      hudi({ "compaction.trigger.strategy": "num_or_time" }, {}, { set: NO_SETTINGS }),
    ],
    notEvaluated: [hudi({ "compaction.delta_commits": 1441 }, {}, { set: NO_SETTINGS })],
  },
  "maintenance/offline": {
    broken: [hudi({ "compaction.async.enabled": undefined }), ddl({ "compaction.async.enabled": true })],
    held: [load({ "compaction.async.enabled": undefined }), ddl({ "compaction.async.enabled": undefined })],
  },
  "maintenance/writer-schedules": {
    broken: [
      hudi({ "compaction.schedule.enabled": false }),
      ddl({ "compaction.schedule.enabled": false }),
      files(nonBlocking(false), nonBlocking(false)),
    ],
    held: [
      load({ "compaction.schedule.enabled": false }),
      reader({ "compaction.schedule.enabled": false }),
      files(nonBlocking(true), nonBlocking(false)),
    ],
  },
  "maintenance/no-overlap": {
    broken: [table(elsewhere, { "compaction.async.enabled": undefined })],
    held: [table(elsewhere)],
  },
  "maintenance/retention-order": {
    broken: [
      hudi({ "archive.min_commits": 30 }),
      hudi({ "archive.min_commits": 50 }),
      old(hudi({ "hoodie.cleaner.commits.retained": 4, "hoodie.keep.min.commits": 4 })),
      hudi({ "hoodie.cleaner.commits.retained": 3, "hoodie.keep.min.commits": 4 }),
    ],
    held: [
      hudi({ "archive.min_commits": 31 }),
      hudi({ "clean.retain_commits": 500 }),
      old(hudi({ "hoodie.cleaner.commits.retained": 3, "hoodie.keep.min.commits": 4 })),
      hint("'clean.retain_commits' = '500'"),
      hudi({ "clean.policy": "KEEP_LATEST_BY_HOURS", "archive.min_commits": 20 }),
    ],
  },
  "maintenance/retain-over-plan": {
    broken: [hudi({ "compaction.delta_commits": 30 }), ddl({ "clean.retain_commits": 5 })],
    held: [
      hudi({ "compaction.delta_commits": 29 }),
      hudi({ "clean.retain_commits": 5, "compaction.trigger.strategy": "time_elapsed" }),
    ],
  },
  "maintenance/cow-retention": {
    broken: [hudi(cow), hudi({ ...cow, "clean.retain_commits": 11 })],
    held: [
      hudi({ ...cow, "clean.retain_commits": 10 }),
      hudi({ ...cow, ...append }),
      files(hudi(cow), reader({ ...cow, "read.streaming.enabled": true })),
    ],
  },
  "maintenance/timeline-size": {
    broken: [hudi({ "archive.max_commits": 3334 })],
    held: [hudi({ "archive.max_commits": 3333 })],
  },
};
