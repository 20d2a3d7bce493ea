/**
 * A decision is the hash of a job's `restore` argument. A deployment stores the one that it has applied, so that it is
 * applied only once. No release may change these hashes.
 */
import { shortHash } from "../../util/hash";
import { activeRestore, type Job } from "./job";
import { namedSavepoint } from "./restore";
import { isUnknown } from "../arguments/unknown";

function hasLateSavepoint(job: Job): boolean {
  return isUnknown(namedSavepoint(activeRestore(job)) ?? "");
}

/**
 * An Output is unknown in a preview and known in an update, so hashing its value would give two answers. A fixed text
 * takes its place.
 */
function hashOf(job: Job, name: string): string | undefined {
  const restore = activeRestore(job);
  const standIn = { savepoint: `<unknown:${name.replace(/[^\w.[\]-]/g, "_")}.restore.from.savepoint>` };
  if (!restore) return undefined;
  return shortHash(
    JSON.stringify([restore.for, hasLateSavepoint(job) ? standIn : restore.from, ...(restore.drop ?? [])]),
    12,
  );
}

/** @param job The model that was built before its Outputs were known, which is the same in a preview and an update. */
export function decisionOf(job: Job): string | undefined {
  return hashOf(job, job.objectName);
}

/**
 * The same decision as release 0.1.0 stored it, if the savepoint is an Output. That release hashed the component's
 * name, and not the deployment's.
 */
export function decisionByComponent(job: Job): string | undefined {
  return hasLateSavepoint(job) ? hashOf(job, job.name) : undefined;
}
