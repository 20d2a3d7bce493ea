import { FLINK, FLINK_CATALOGUE } from "../options/flink-keys";
import { type Key, read, textOf } from "../options/options";
import { formatSize } from "../options/units";
import { type Configured, flinkSetting } from "../versions/engine-keys";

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

/** A part of the memory that is a fraction of the whole, within two bounds. */
interface Share {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly fraction: number;
}

type ShareKeys = Readonly<Record<"min" | "max" | "fraction", Key<number>>>;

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

function share(name: string, job: Configured, keys: ShareKeys): Share {
  const [min, max] = [flinkSetting(job, keys.min), flinkSetting(job, keys.max)];
  if (min > max) throw new SplitError(`the minimum of ${name} is above its maximum`);
  return { name, min, max, fraction: asFloat(name, flinkSetting(job, keys.fraction)) };
}

/** A count of buffers, the oldest way to size the network, holds only while no newer key is set. */
function networkShareOf(job: Configured): Share {
  const name = "network memory";
  const keys = { min: FLINK.tmNetworkMin, max: FLINK.tmNetworkMax, fraction: FLINK.tmNetworkFraction };
  const isKnown = FLINK_CATALOGUE.declared(job.versions, FLINK.tmNetworkBuffers.spellings[0]);
  const buffers = isKnown && read(job.configuration, FLINK.tmNetworkBuffers);
  if (buffers === undefined || Object.values(keys).some((key) => textOf(job.configuration, key) !== undefined)) {
    return share(name, job, keys);
  }
  const segment = flinkSetting(job, FLINK.tmSegmentSize);
  if (segment < 4096 || !Number.isInteger(Math.log2(segment))) {
    throw new SplitError("the segment size is not a power of two from 4 KiB up");
  }
  if (buffers < 0) throw new SplitError("the number of network buffers is negative");
  return { name, min: buffers * segment, max: buffers * segment, fraction: 0 };
}

function shareOf(total: number, { min, max, fraction }: Share): number {
  return Math.min(max, Math.max(min, times(total, fraction)));
}

/** The size of a share, given the size of everything else. */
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

export function taskManagerMemory(process: number, job: Configured): TaskManagerMemory | MemoryFault {
  return attempt(() => {
    const overheadKeys = { min: FLINK.tmOverheadMin, max: FLINK.tmOverheadMax, fraction: FLINK.tmOverheadFraction };
    const networkShare = networkShareOf(job);
    const fixed =
      flinkSetting(job, FLINK.tmFrameworkHeap) +
      flinkSetting(job, FLINK.tmFrameworkOffHeap) +
      flinkSetting(job, FLINK.tmTaskOffHeap);
    const [heap, statedManaged] = [read(job.configuration, FLINK.tmTaskHeap), read(job.configuration, FLINK.tmManaged)];
    const stated = heap === undefined || statedManaged === undefined ? undefined : heap + statedManaged + fixed;
    const [flink, overhead] = outerSplit(
      process,
      read(job.configuration, FLINK.tmFlinkSize) ??
        (stated === undefined ? undefined : stated + shareOnTopOf(stated, networkShare)),
      flinkSetting(job, FLINK.tmMetaspace),
      share("JVM overhead", job, overheadKeys),
    );
    const managed =
      statedManaged ?? times(flink, asFloat("managed memory", flinkSetting(job, FLINK.tmManagedFraction)));
    const network =
      heap === undefined ? shareOf(flink, networkShare) : shareLeft(networkShare, flink, heap, managed, fixed);
    return { overhead, managed, network, taskHeap: remainder("task heap", flink, managed, network, fixed) };
  });
}

export function jobManagerMemory(process: number, job: Configured): JobManagerMemory | MemoryFault {
  return attempt(() => {
    const overheadKeys = { min: FLINK.jmOverheadMin, max: FLINK.jmOverheadMax, fraction: FLINK.jmOverheadFraction };
    const [heap, statedOffHeap] = [read(job.configuration, FLINK.jmHeap), read(job.configuration, FLINK.jmOffHeap)];
    const offHeap = flinkSetting(job, FLINK.jmOffHeap);
    const [flink, overhead] = outerSplit(
      process,
      read(job.configuration, FLINK.jmFlinkSize) ?? (heap === undefined ? undefined : heap + offHeap),
      flinkSetting(job, FLINK.jmMetaspace),
      share("JVM overhead", job, overheadKeys),
    );
    if (heap === undefined) return { overhead, heap: remainder("heap", flink, offHeap) };
    if (remainder("off-heap memory", flink, heap) !== (statedOffHeap ?? flink - heap)) {
      throw new SplitError("heap and off-heap memory do not add up to the stated Flink size");
    }
    return { overhead, heap };
  });
}
