/**
 * Flink cuts a job's state into a fixed number of key groups when the job first starts. That number is its max
 * parallelism: no restore can change it, and no operator can have more subtasks.
 */
import { FLINK } from "../options/flink-keys";
import type { Job } from "./job";
import { POSITIVE, read } from "../options/options";

/** Flink's own bound. */
export const MOST_SUBTASKS = 32_768;

/** What Flink picks when none is set, up to a parallelism of 85. Above that it picks more. Its catalogue says -1. */
export const FLINK_DEFAULT = 128;

/** It has many divisors, so most parallelisms get even shares of it. */
const GENEROUS = 720;
const ROOM_TO_GROW = 4;

const OWN_PARALLELISM = /^((write|read|compaction|clustering)\.(\w+\.)?tasks|(sink|scan)\.parallelism)$/;

/** @param options Those of a job's tables, which can set a parallelism of their own. */
export function highestOf(parallelism: number, options: readonly [string, string][]): number {
  return options
    .filter(([key]) => OWN_PARALLELISM.test(key))
    .reduce((highest, [, value]) => Math.max(highest, POSITIVE.read(value) ?? 0), parallelism);
}

/** The parallelism of the job's widest operator. */
export function highestParallelism({ parallelism, tables, script }: Job): number {
  const lists = [...tables.map(({ options }) => options), ...script.optionLists];
  return highestOf(
    parallelism,
    lists.flatMap((options) => Object.entries(options)),
  );
}

export function statedMaxParallelism({ configuration }: Job): number | undefined {
  return read(configuration, FLINK.maxParallelism);
}

/** What the job gets if it starts with no state. */
export function initialMaxParallelism(job: Job): number {
  const generous = Math.ceil((highestParallelism(job) * ROOM_TO_GROW) / GENEROUS) * GENEROUS;
  return statedMaxParallelism(job) ?? Math.min(generous, MOST_SUBTASKS);
}
