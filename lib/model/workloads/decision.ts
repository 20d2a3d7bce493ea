/** Tells one `restore` from another, so that each is applied once. Deployments store these values, so they never change. */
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
  return restore && shortHash(JSON.stringify([restore.for, hasLateSavepoint(job) ? standIn : restore.from]), 12);
}

/** @param job As declared, before its Outputs were known. */
export function decisionOf(job: Job): string | undefined {
  return hashOf(job, job.objectName);
}

/** For a savepoint that is an Output: the same decision in a record of release 0.1.0, which went by the component's name. */
export function decisionByComponent(job: Job): string | undefined {
  return hasLateSavepoint(job) ? hashOf(job, job.name) : undefined;
}
