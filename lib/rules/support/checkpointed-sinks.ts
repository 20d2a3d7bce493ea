/** The sinks, other than Hudi, that need checkpoints to deliver their rows. */
import { DORIS, REDIS } from "../../model/options/connector-keys";
import { read, textOf } from "../../model/options/options";
import type { Job } from "../../model/workloads/job";
import { distinct, sinksOf, type Use } from "./uses";

/** In batch mode the Doris connector loads by size and time, whatever the checkpoints do. */
export function loadsInBatches({ table: { options } }: Use): boolean {
  return (
    read(options, DORIS.batchMode) === true || textOf(options, DORIS.writeMode)?.toLowerCase() === "stream_load_batch"
  );
}

export function checkpointedSinks(job: Job): { tableName: string; system: "Doris" | "Redis" }[] {
  return distinct(sinksOf(job, "Doris", "Redis"))
    .filter((sink) =>
      sink.system === "Doris" ? !loadsInBatches(sink) : (read(sink.table.options, REDIS.batchRows) ?? 0) > 0,
    )
    .map(({ table, system }) => ({ tableName: table.tableName, system: system === "Doris" ? system : "Redis" }));
}
