/** How many subtasks a job's Kafka sources need. */
import type { Job } from "./job";

type Reading = Pick<Job, "sources" | "others" | "jars" | "batch">;

/** Rows a second that a subtask is trusted with, whatever its query. A plain copy is many times as fast. */
const ROWS_A_SUBTASK = 1000;

/**
 * The most rows a second that the job reads. Infinity where that is unknown or says nothing of the job's work, since a
 * lookup, another sink or a user's function may take any time.
 */
function trafficOf({ sources, others, jars, batch }: Reading): number {
  if (batch || others.length > 0 || jars.length > 0) return Infinity;
  return sources.reduce((sum, { rateLimit }) => sum + (rateLimit ?? Infinity), 0);
}

function mostPartitions({ sources }: Reading): number {
  return Math.max(1, ...sources.map(({ partitions }) => partitions ?? 1));
}

/** Whether each subtask gets one partition, or as many as the others and no more rows than it is trusted with. */
export function suits(parallelism: number, job: Reading): boolean {
  const partitions = mostPartitions(job);
  return (
    parallelism === partitions || (partitions % parallelism === 0 && parallelism * ROWS_A_SUBTASK >= trafficOf(job))
  );
}

export function fewestSubtasks(job: Reading): number {
  let parallelism = 1;
  while (!suits(parallelism, job)) parallelism++;
  return parallelism;
}
