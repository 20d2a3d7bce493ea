import type { HudiTable } from "../../model/hudi/table";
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
  const copied = copiedFrom(job, table);
  return { keyOrder: keyOrderSettings(job, table), copiedFrom: copied.length > 0 ? copied : undefined };
}
