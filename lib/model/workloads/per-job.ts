import type { Job } from "./job";

/** Jobs are frozen, so what is worked out from one holds for good. */
export function perJob<T extends object>(compute: (job: Job) => T): (job: Job) => T {
  const known = new WeakMap<Job, T>();
  return (job) => known.get(job) ?? known.set(job, compute(job)).get(job)!;
}

/** Some things of a job, by the keys under which other jobs look for them. */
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
