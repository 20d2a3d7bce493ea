import { noteNameOf } from "../../model/workloads/repairs";
import { unlessEmpty } from "../../util/plain";
import { type HudiTable, precombineOf } from "../../model/hudi/table";
import { KAFKA } from "../../model/kafka/keys";
import { startingAt } from "../../model/kafka/source";
import { read } from "../../model/options/options";
import { activeRestore, type Job } from "../../model/workloads/job";
import { keyOrderSettings } from "./key-order";

/**
 * The tables that were copied into this one, if the job reads on from a consumer group's offsets. Their writer left those
 * offsets, and may have crashed before it committed the rows up to them.
 */
function copiedFrom(job: Job, { id }: HudiTable): string[] {
  const starts = job.sources.map((source) => read(startingAt(source, activeRestore(job)?.from).options, KAFKA.startup));
  if (!starts.includes("group-offsets")) return [];
  return job.after.filter(({ tables }) => tables.includes(id)).flatMap(({ copies }) => copies);
}

/** What the runner reads in a table's option `flink-hudi`. */
export function sinkSettings(job: Job, table: HudiTable): object {
  if (job.stages) return { stage: noteNameOf(job.stages) };
  const repairs = (job.repairs ?? []).filter((repair) => repair.table === table.tableName);
  const forErasures = repairs.some(({ kind }) => kind === "erasure") && {
    precombine: precombineOf(table)[0],
    onlyForErasures: true,
  };
  return {
    keyOrder: keyOrderSettings(job, table) ?? (forErasures || undefined),
    copiedFrom: unlessEmpty(copiedFrom(job, table)),
    repairs: unlessEmpty(repairs.map(noteNameOf)),
  };
}
