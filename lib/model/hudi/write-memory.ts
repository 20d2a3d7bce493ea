import { HUDI } from "./keys";
import { type HudiTable, isUpserted, withDefaults } from "./table";
import { taskManagerMemory } from "../workloads/memory";
import { type Options, read } from "../options/options";
import { GIB, MIB } from "../options/units";

/** Task heap for each byte of write buffer. The rest serves the source, the index and Hudi's log blocks. */
export const HEADROOM = 1.2;

const HUDI_DEFAULT_MB = 1024;
const LARGEST_MB = 2048;
const POD_STEP = 256 * MIB;

export interface Slots {
  readonly parallelism: number;
  readonly slots: number;
}

/** The part of `write.task.max.size` that Hudi sets aside for merging, and does not buffer rows in. */
export function reservedMb(table: HudiTable): number {
  return (read(table.options, HUDI.mergeMemoryMb) ?? 100) + 100;
}

export function writeMemoryMb(table: HudiTable): number {
  return read(table.options, HUDI.writeMemoryMb) ?? HUDI_DEFAULT_MB;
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

/** The smallest TaskManager that holds Hudi's default buffers for one table, or modest ones for each of many. */
export function podFor(tables: readonly HudiTable[], slots: Slots, configuration: Options): number {
  const fairShare = HUDI_DEFAULT_MB / tables.length;
  const wanted = (table: HudiTable): number =>
    isSized(table) ? writeMemoryMb(table) : Math.max(fairShare, reservedMb(table) + 56);
  const heap = buffersMb(tables, slots, wanted) * MIB * HEADROOM;
  for (let pod = 2 * GIB; pod <= 1024 * GIB; pod += POD_STEP) {
    const split = taskManagerMemory(pod, configuration);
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
  configuration: Options,
): HudiTable[] {
  const split = taskManagerMemory(pod.memory, configuration);
  const heapMb = ("taskHeap" in split ? split.taskHeap : 0) / MIB / HEADROOM;
  const free = tables.filter((table) => !isSized(table));
  const spareMb = heapMb - buffersMb(tables.filter(isSized), slots) - buffersMb(free, slots, reservedMb);
  const bufferMb = Math.max(16, Math.floor(spareMb / (buffersMb(free, slots, () => 1) || 1)));
  return tables.map((table) => {
    const ceiling = Math.max(pod.stated ? LARGEST_MB : HUDI_DEFAULT_MB, reservedMb(table) + 56);
    const size = Math.min(ceiling, reservedMb(table) + bufferMb);
    return isUpserted(table) ? withDefaults(table, [[HUDI.writeMemoryMb, size]]) : table;
  });
}
