import type { Job } from "./job";

/** Caches a function of a job. A job is frozen, so the result never goes stale. */
export function perJob<T extends object>(compute: (job: Job) => T): (job: Job) => T {
  const known = new WeakMap<Job, T>();
  return (job) => known.get(job) ?? known.set(job, compute(job)).get(job)!;
}

/**
 * Sorts things of a job, such as its INSERTs, under keys, such as their topics. `Stack.filed` looks a key up across all
 * jobs.
 */
export type Filing<T> = (job: Job) => ReadonlyMap<string, readonly T[]>;

export function filing<T>(itemsOf: (job: Job) => readonly T[], keysOf: (item: T) => readonly string[]): Filing<T> {
  return perJob((job) => {
    const filed = new Map<string, T[]>();
    for (const item of itemsOf(job)) {
      for (const key of keysOf(item)) (filed.get(key) ?? filed.set(key, []).get(key)!).push(item);
    }
    return filed;
  });
}
