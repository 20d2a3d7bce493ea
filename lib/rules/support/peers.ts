/** Finds the uses of one topic or stored table across the jobs of a stack. */
import { type Job, takeTurns } from "../../model/workloads/job";
import type { Stack } from "../../model/stack";
import { isUnknown, watchingUnknowns } from "../../model/arguments/unknown";
import { perJob } from "../../model/workloads/per-job";
import type { Verdict } from "../engine/rule";
import { type Use } from "./uses";
import type { Place } from "./verdicts";

export interface Relation<T extends Use> {
  readonly connectors: readonly string[];
  readonly usesOf: (job: Job) => readonly T[];
  /** Uses that share a key are peers. */
  readonly keysOf: (use: T) => readonly string[];
  /**
   * Everything that the rules read from a peer. Peers with equal traits give equal findings, so only two of them are
   * kept, which bounds the work. Two, since one may be the use that is being checked.
   */
  readonly traitsOf?: (use: T) => unknown;
}

type Index<T> = Map<string, T[]>;

function indexOf<T extends Use>(jobs: Iterable<Job>, { usesOf, keysOf, traitsOf }: Relation<T>): Index<T> {
  const index: Index<T> = new Map();
  const alike = new Map<string, number>();
  for (const use of [...jobs].flatMap(usesOf)) {
    for (const key of keysOf(use)) {
      const kind = JSON.stringify([key, use.job.suspended, traitsOf?.(use)]);
      alike.set(kind, (alike.get(kind) ?? 0) + 1);
      if (!traitsOf || alike.get(kind)! <= 2) (index.get(key) ?? index.set(key, []).get(key)!).push(use);
    }
  }
  return index;
}

/** Gives the uses that are filed under any of `keys`: the job's own, and those of the stack's other jobs. */
export function peers<T extends Use>(relation: Relation<T>): (keys: readonly string[], job: Job, stack: Stack) => T[] {
  // Placeholders that are read while indexing other jobs must not make the current rule "not evaluated".
  const indexed = (jobs: Iterable<Job>): Index<T> => watchingUnknowns(() => indexOf(jobs, relation)).result;
  const jobsIn = (stack: Stack): Set<Job> => new Set(relation.connectors.flatMap((name) => stack.jobsUsing(name)));
  const ofJob = perJob((job) => indexed([job]));
  const ofScripts = new WeakMap<Stack, Index<T>>();
  return (keys, job, stack) => {
    // All scripts are known before any is checked, so one index serves them. Components arrive one by one, so each job has its own.
    if (job.scripted && !ofScripts.has(stack)) ofScripts.set(stack, indexed(jobsIn(stack)));
    const indexes = job.scripted
      ? [ofScripts.get(stack)!]
      : [job, ...[...jobsIn(stack)].filter(({ id }) => id !== job.id)].map(ofJob);
    return [...new Set(indexes.flatMap((index) => keys.flatMap((key) => index.get(key) ?? [])))];
  };
}

/** A name as a lookup key. A name with a placeholder matches only within its script, since each script may fill it differently. */
export function scoped(name: string, job: Job): string {
  return job.scripted && isUnknown(name) ? `${job.id}\n${name}` : name;
}

/** Whether two INSERTs run at once. */
export function runTogether(one: Use, other: Use): boolean {
  if (one.job.id === other.job.id) return one.insert !== other.insert;
  return !one.job.suspended && !other.job.suspended && !takeTurns(one.job, other.job);
}

/**
 * Decides which of two jobs reports a fault between them. All scripts are known at once, so the one at fault does.
 * A component is checked when it is declared, so the job that is declared second does.
 */
export function blame(culprit: Use, place: Place, judged: Job, verdict: Verdict): Verdict | false {
  if (culprit.job.id === judged.id) return { ...verdict, ...place };
  return !judged.scripted && verdict;
}
