import type { HudiTable } from "../../model/hudi/table";
import { FLINK } from "../../model/options/flink-keys";
import { read } from "../../model/options/options";
import { settingsAt } from "../../model/script/definitions";
import type { Stack } from "../../model/stack";
import type { Job } from "../../model/workloads/job";
import { analyse, type AnalysedInsert, type Maybe } from "../../sql/analysis";
import { insertIn } from "../../sql/emit/key-order";
import type { Rule, Verdicts, Written } from "../engine/rule";

export function insertOf(written: Written): AnalysedInsert | undefined {
  return insertIn(written.job, written);
}

/** Whether a statement runs until it is stopped. A component's job does, unless its mode is batch. */
export function isStreaming(job: Job, insert: AnalysedInsert | undefined): Maybe {
  if (!job.scripted) return !job.batch;
  const settings = settingsAt(job.definitions, insert?.statement.start ?? Infinity);
  const mode = read(settings, FLINK.runtimeMode);
  if (mode === "BATCH") return false;
  if (insert?.bounded !== undefined) return !insert.bounded;
  // Its input is not known, but only a stream is given checkpoints.
  return mode === "STREAMING" || read(settings, FLINK.checkpointInterval) ? true : undefined;
}

export function streams(written: Written): Maybe {
  return isStreaming(written.job, insertOf(written));
}

/** Whether one of its statements may run until it is stopped. */
export function mayStream(job: Job): boolean {
  return job.scripted ? analyse(job).inserts.some((insert) => isStreaming(job, insert) !== false) : !job.batch;
}

export function mayStreamIntoHudi(job: Job): boolean {
  return job.writes.some(({ table, statement }) => streams({ table, job, statement }) !== false);
}

/** A rule's hooks for a check of a writer's options. It also runs on a script's unused table, if that has a writer's options. */
export function ofWriter(
  check: (table: HudiTable, written: Written | undefined, stack: Stack) => Verdicts,
): Pick<Rule, "table" | "written"> {
  return {
    table: (table, stack) => table.unused && !table.readOnly && check(table, undefined, stack),
    written: (written, stack) => check(written.table, written, stack),
  };
}

export function mayStreamInto(written: Written | undefined): boolean {
  return written === undefined || streams(written) !== false;
}
