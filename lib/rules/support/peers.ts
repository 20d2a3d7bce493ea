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
  /** All that a rule asks of a peer. Of those that are alike in it two are kept, so that one is not the asker. */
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
  // The placeholders of one job say nothing about the job that happens to be judged first.
  const indexed = (jobs: Iterable<Job>): Index<T> => watchingUnknowns(() => indexOf(jobs, relation)).result;
  const jobsIn = (stack: Stack): Set<Job> => new Set(relation.connectors.flatMap((name) => stack.jobsUsing(name)));
  const ofJob = perJob((job) => indexed([job]));
  const ofScripts = new WeakMap<Stack, Index<T>>();
  return (keys, job, stack) => {
    // A stack of scripts is complete before any is judged. One of components grows.
    if (job.scripted && !ofScripts.has(stack)) ofScripts.set(stack, indexed(jobsIn(stack)));
    const indexes = job.scripted
      ? [ofScripts.get(stack)!]
      : [job, ...[...jobsIn(stack)].filter(({ id }) => id !== job.id)].map(ofJob);
    return [...new Set(indexes.flatMap((index) => keys.flatMap((key) => index.get(key) ?? [])))];
  };
}

/** A name as a key. Each script may be submitted with values of its own for its placeholders. */
export function scoped(name: string, job: Job): string {
  return job.scripted && isUnknown(name) ? `${job.id}\n${name}` : name;
}

/** Whether two INSERTs run at once. */
export function runTogether(one: Use, other: Use): boolean {
  if (one.job.id === other.job.id) return one.insert !== other.insert;
  return !one.job.suspended && !other.job.suspended && !takeTurns(one.job, other.job);
}

/**
 * A verdict on one side of a pair. Scripts are all known before any is judged, so the one at fault reports it.
 * A component is judged as it is declared, so whichever job comes second has to.
 */
export function blame(culprit: Use, place: Place, judged: Job, verdict: Verdict): Verdict | false {
  if (culprit.job.id === judged.id) return { ...verdict, ...place };
  return !judged.scripted && verdict;
}
