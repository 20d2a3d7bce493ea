import { HUDI } from "./keys";
import { type HudiTable, isUpserted, needsCompaction, withDefaults } from "./table";
import { taskManagerMemory } from "../workloads/memory";
import { read } from "../options/options";
import { GIB, MIB } from "../options/units";
import { type Configured, hudiDefault, hudiOption } from "../versions/engine-keys";
import { hudiOf } from "../versions/releases";

/** Task heap for each byte of write buffer. The rest serves the source, the index and Hudi's log blocks. */
export const HEADROOM = 1.2;

/** What Hudi's writer sets aside to read a base file. It is a constant in Hudi's code, and no option. */
const MERGE_READER_MB = 100;
/** The least that a table is given to buffer rows in, when the library sizes the pod. */
const LEAST_BUFFER_MB = 56;
const LARGEST_MB = 2048;
/** What a file group gathers for one log file. Such a batch, unpacked, fits in the memory that Hudi sets aside. */
const LOG_BATCH_MB = 32;
const POD_STEP = 256 * MIB;

export interface Slots {
  readonly parallelism: number;
  readonly slots: number;
}

/** The part of `write.task.max.size` that Hudi sets aside for merging, and does not buffer rows in. */
export function reservedMb(table: HudiTable): number {
  return hudiOption(table, HUDI.mergeMemoryMb) + MERGE_READER_MB;
}

export function writeMemoryMb(table: HudiTable): number {
  return hudiOption(table, HUDI.writeMemoryMb);
}

/** The most write tasks of this table that one TaskManager can hold. Appends stream to files, and buffer nothing. */
export function bufferingTasks(table: HudiTable, { parallelism, slots }: Slots): number {
  return isUpserted(table) ? Math.min(slots, read(table.options, HUDI.writeTasks) ?? parallelism) : 0;
}

function isSized(table: HudiTable): boolean {
  return read(table.options, HUDI.writeMemoryMb) !== undefined;
}

export function buffersMb(tables: readonly HudiTable[], slots: Slots, each = writeMemoryMb): number {
  return tables.reduce((total, table) => total + bufferingTasks(table, slots) * each(table), 0);
}

/**
 * The smallest TaskManager that holds Hudi's default buffers for one table, or modest ones for each of many.
 *
 * @param isSmall Whether modest ones will do for one table too.
 */
export function podFor(tables: readonly HudiTable[], slots: Slots, job: Configured, isSmall: boolean): number {
  const wanted = (table: HudiTable): number =>
    isSized(table)
      ? writeMemoryMb(table)
      : Math.max(isSmall ? 0 : writeMemoryMb(table) / tables.length, reservedMb(table) + LEAST_BUFFER_MB);
  const heap = buffersMb(tables, slots, wanted) * MIB * HEADROOM;
  for (let pod = (isSmall ? 1.5 : 2) * GIB; pod <= 1024 * GIB; pod += POD_STEP) {
    const split = taskManagerMemory(pod, job);
    if ("taskHeap" in split && split.taskHeap >= heap) return pod;
  }
  // No size suits these settings, and the rules say why.
  return 4 * GIB;
}

/** Gives each table that states no `write.task.max.size` its share of the pod. */
export function withBuffers(
  tables: readonly HudiTable[],
  slots: Slots,
  pod: { readonly memory: number; readonly stated: boolean },
  job: Configured,
): HudiTable[] {
  const split = taskManagerMemory(pod.memory, job);
  const heapMb = ("taskHeap" in split ? split.taskHeap : 0) / MIB / HEADROOM;
  const free = tables.filter((table) => !isSized(table));
  const spareMb = heapMb - buffersMb(tables.filter(isSized), slots) - buffersMb(free, slots, reservedMb);
  const bufferMb = Math.max(16, Math.floor(spareMb / (buffersMb(free, slots, () => 1) || 1)));
  return tables.map((table) => {
    const ceiling = Math.max(
      pod.stated ? LARGEST_MB : hudiDefault(HUDI.writeMemoryMb, table.versions),
      reservedMb(table) + LEAST_BUFFER_MB,
    );
    const size = Math.min(ceiling, reservedMb(table) + bufferMb);
    const batch = needsCompaction(table) && hudiOf(table.versions).unpacksBatches ? LOG_BATCH_MB : undefined;
    return isUpserted(table)
      ? withDefaults(table, [
          [HUDI.writeMemoryMb, size],
          [HUDI.batchMb, batch],
        ])
      : table;
  });
}
