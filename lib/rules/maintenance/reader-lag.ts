import { HUDI } from "../../model/hudi/keys";
import { HUDI_READ } from "../../model/options/connector-keys";
import { type Key, nameIn, read } from "../../model/options/options";
import { formatDuration, HOUR } from "../../model/options/units";
import type { Job } from "../../model/workloads/job";
import { notEvaluated, type Rule, type Verdict } from "../engine/rule";
import { lagOf, overPairs } from "../support/hudi-peers";
import { blame } from "../support/peers";
import { checkpointIntervalOf, type Sink, type Source } from "../support/uses";
import { atOption, atTable, nameOf } from "../support/verdicts";
import { hudiOption } from "../../model/versions/engine-keys";

/** For how long cleaning keeps a commit's files, with the option that decides it. A verdict where that is not known. */
function retentionOf(writer: Sink, judged: Job): { millis: number; basis: string; key: Key; step: number } | Verdict {
  const { options } = writer.table;
  const name = nameOf(writer, judged);
  const policy = hudiOption(writer.table, HUDI.cleanPolicy);
  if (writer.job.scripted && read(options, HUDI.cleans) === false) {
    return notEvaluated(
      `Something other than its writer cleans ${name}, with a retention of its own.`,
      "Make sure that it keeps commits for longer than a reader may lag.",
    );
  }
  if (policy === "KEEP_LATEST_BY_HOURS") {
    const hours = hudiOption(writer.table, HUDI_READ.retainedHours);
    return { millis: hours * HOUR, basis: policy, key: HUDI_READ.retainedHours, step: HOUR };
  }
  if (policy === "KEEP_LATEST_FILE_VERSIONS") {
    return notEvaluated(
      `${name} is cleaned by file versions, which cover no fixed time.`,
      "Set its clean.policy to KEEP_LATEST_COMMITS or KEEP_LATEST_BY_HOURS.",
    );
  }
  const interval = checkpointIntervalOf(writer);
  if (!interval) {
    return notEvaluated(
      `It is not known how often the writer of ${name} commits.`,
      "Set execution.checkpointing.interval in the writer's job.",
    );
  }
  const commits = hudiOption(writer.table, HUDI.retainedCommits);
  const basis = `${commits} commits, one every ${formatDuration(interval)}`;
  return { millis: commits * interval, basis, key: HUDI.retainedCommits, step: interval };
}

function retentionFaults(writer: Sink, reader: Source | undefined, judged: Job): Verdict | false {
  const lag = lagOf(writer, reader);
  const retention = retentionOf(writer, judged);
  if ("message" in retention) return blame(writer, atTable(writer), judged, retention);
  const { millis, basis, key, step } = retention;
  const raise = `Set '${nameIn(writer.table.options, key)}' to ${Math.ceil(lag / step)} or more`;
  return (
    millis < lag &&
    blame(writer, atOption(writer, key), judged, {
      message: `${nameOf(writer, judged)} keeps its history for ${formatDuration(millis)} (${basis}), and ${reader ? `its streaming reader ${nameOf(reader, judged)}` : "a streaming reader"} may lag by ${formatDuration(lag)}. That reader would find its files cleaned away.`,
      fix: `${writer.table.origin ? raise : `Set the table's retention to "${formatDuration(lag)}"`}. If the reader never lags that far, set its fact readerLag lower.`,
    })
  );
}

export const READER_LAG_RULES: readonly Rule[] = [
  {
    id: "maintenance/retain-for-readers",
    level: "warn",
    summary: "Commits are retained for as long as a streaming reader may lag: the fact `readerLag`, or 2 hours.",
    reason:
      "A reader that falls further behind finds its files cleaned away. It fails, or misses the changes in between.",
    fix: "Retain at least (lag / checkpoint interval) commits.",
    job: (job, stack) => overPairs(job, stack, retentionFaults, (writer) => retentionFaults(writer, undefined, job)),
  },
];
