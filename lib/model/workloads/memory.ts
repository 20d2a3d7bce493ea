import { FLINK } from "../options/flink-keys";
import { type Key, type Options, read, textOf } from "../options/options";
import { formatSize, GIB, MIB } from "../options/units";

/** How Flink divides a TaskManager's memory, in bytes. */
export interface TaskManagerMemory {
  readonly overhead: number;
  readonly managed: number;
  readonly network: number;
  readonly taskHeap: number;
}

export interface JobManagerMemory {
  readonly overhead: number;
  readonly heap: number;
}

/** A split that Flink refuses at start-up. */
export interface MemoryFault {
  readonly fault: string;
}

interface Share {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly fraction: number;
}

class SplitError extends Error {}

/** Flink holds a fraction as a 32-bit float, multiplies exactly by its printed digits, and rounds down. */
function times(bytes: number, fraction: number): number {
  const [digits = "", exponent] = fraction.toExponential().replace(".", "").split("e");
  const shift = Number(exponent) - (digits.length - 1);
  const product = BigInt(bytes) * BigInt(digits);
  return Number(shift < 0 ? product / 10n ** BigInt(-shift) : product * 10n ** BigInt(shift));
}

/** A fraction just below 1 may be 1 as a float. */
function asFloat(name: string, fraction: number): number {
  if (Math.fround(fraction) >= 1) throw new SplitError(`the fraction of ${name} is not below 1`);
  return Math.fround(fraction);
}

function share(name: string, options: Options, keys: readonly Key<number>[], min: number, max: number): Share {
  const [statedMin = min, statedMax = max, fraction = 0.1] = keys.map((key) => read(options, key));
  if (statedMin > statedMax) throw new SplitError(`the minimum of ${name} is above its maximum`);
  return { name, min: statedMin, max: statedMax, fraction: asFloat(name, fraction) };
}

/** A count of buffers, the oldest way to size the network, holds only while no newer key is set. */
function networkShareOf(options: Options): Share {
  const name = "network memory";
  const keys = [FLINK.tmNetworkMin, FLINK.tmNetworkMax, FLINK.tmNetworkFraction];
  const buffers = read(options, FLINK.tmNetworkBuffers);
  if (buffers === undefined || keys.some((key) => textOf(options, key) !== undefined)) {
    return share(name, options, keys, 64 * MIB, Infinity);
  }
  const segment = read(options, FLINK.tmSegmentSize) ?? 32 * 1024;
  if (segment < 4096 || !Number.isInteger(Math.log2(segment))) {
    throw new SplitError("the segment size is not a power of two from 4 KiB up");
  }
  if (buffers < 0) throw new SplitError("the number of network buffers is negative");
  return { name, min: buffers * segment, max: buffers * segment, fraction: 0 };
}

function shareOf(total: number, { min, max, fraction }: Share): number {
  return Math.min(max, Math.max(min, times(total, fraction)));
}

/** The share, when it is known by what it is added to. */
function shareOnTopOf(rest: number, part: Share): number {
  return shareOf(rest, { ...part, fraction: part.fraction / (1 - part.fraction) });
}

function remainder(name: string, total: number, ...parts: number[]): number {
  const left = parts.reduce((rest, part) => rest - part, total);
  if (left < 0)
    throw new SplitError(`the other parts take ${formatSize(-left)} more than there is, leaving no ${name}`);
  return left;
}

function shareLeft(part: Share, total: number, ...parts: number[]): number {
  const left = remainder(part.name, total, ...parts);
  if (left < part.min || left > part.max) {
    const bound =
      left < part.min ? `below its minimum of ${formatSize(part.min)}` : `above its maximum of ${formatSize(part.max)}`;
    throw new SplitError(`${formatSize(left)} is left for ${part.name}, ${bound}`);
  }
  return left;
}

function attempt<T>(split: () => T): T | MemoryFault {
  try {
    return split();
  } catch (error) {
    if (error instanceof SplitError) return { fault: error.message };
    throw error;
  }
}

/** Divides a process between the JVM's own needs and Flink. A stated Flink size leaves the overhead as the remainder. */
function outerSplit(process: number, stated: number | undefined, metaspace: number, overhead: Share): [number, number] {
  if (stated !== undefined) return [stated, shareLeft(overhead, process, stated, metaspace)];
  const bytes = shareOf(process, overhead);
  return [remainder("memory for Flink", process, bytes, metaspace), bytes];
}

export function taskManagerMemory(process: number, options: Options): TaskManagerMemory | MemoryFault {
  return attempt(() => {
    const overheadKeys = [FLINK.tmOverheadMin, FLINK.tmOverheadMax, FLINK.tmOverheadFraction];
    const networkShare = networkShareOf(options);
    const fixed =
      (read(options, FLINK.tmFrameworkHeap) ?? 128 * MIB) +
      (read(options, FLINK.tmFrameworkOffHeap) ?? 128 * MIB) +
      (read(options, FLINK.tmTaskOffHeap) ?? 0);
    const [heap, statedManaged] = [read(options, FLINK.tmTaskHeap), read(options, FLINK.tmManaged)];
    const stated = heap === undefined || statedManaged === undefined ? undefined : heap + statedManaged + fixed;
    const [flink, overhead] = outerSplit(
      process,
      read(options, FLINK.tmFlinkSize) ??
        (stated === undefined ? undefined : stated + shareOnTopOf(stated, networkShare)),
      read(options, FLINK.tmMetaspace) ?? 256 * MIB,
      share("JVM overhead", options, overheadKeys, 192 * MIB, GIB),
    );
    const managed =
      statedManaged ?? times(flink, asFloat("managed memory", read(options, FLINK.tmManagedFraction) ?? 0.4));
    const network =
      heap === undefined ? shareOf(flink, networkShare) : shareLeft(networkShare, flink, heap, managed, fixed);
    return { overhead, managed, network, taskHeap: remainder("task heap", flink, managed, network, fixed) };
  });
}

export function jobManagerMemory(process: number, options: Options): JobManagerMemory | MemoryFault {
  return attempt(() => {
    const overheadKeys = [FLINK.jmOverheadMin, FLINK.jmOverheadMax, FLINK.jmOverheadFraction];
    const [heap, statedOffHeap] = [read(options, FLINK.jmHeap), read(options, FLINK.jmOffHeap)];
    const offHeap = statedOffHeap ?? 128 * MIB;
    const [flink, overhead] = outerSplit(
      process,
      read(options, FLINK.jmFlinkSize) ?? (heap === undefined ? undefined : heap + offHeap),
      read(options, FLINK.jmMetaspace) ?? 256 * MIB,
      share("JVM overhead", options, overheadKeys, 192 * MIB, GIB),
    );
    if (heap === undefined) return { overhead, heap: remainder("heap", flink, offHeap) };
    if (remainder("off-heap memory", flink, heap) !== (statedOffHeap ?? flink - heap)) {
      throw new SplitError("heap and off-heap memory do not add up to the stated Flink size");
    }
    return { overhead, heap };
  });
}
