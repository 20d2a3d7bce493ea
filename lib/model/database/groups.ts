/** Which job writes which of a database's tables. */
import { shortHash } from "../../util/hash";
import { didYouMean } from "../../util/suggest";
import type { Report } from "../arguments/schema";
import type { DatabaseSettings } from "./arguments";
import type { Replica } from "./replica";

/** A pod carries the SQL of about this many, and one JobManager coordinates their writers. */
export const MOST_TABLES = 60;
/** What a job gets on average when `sharedJobs` is advised. */
const USUAL_TABLES = 40;

/** The job with the highest hash, so that it depends on no other table, and one more job takes only its share. */
function sharedJob({ name }: Replica, jobs: number): string {
  const ranked = Array.from({ length: jobs }, (_, at) => `${shortHash(`${at} ${name}`, 12)}${at + 1}`);
  return ranked.sort().at(-1)!.slice(12);
}

/** By the job's name among the arguments: a shared job's number, from 1, or what a table names. */
export function groupsOf(
  replicas: readonly Replica[],
  settings: DatabaseSettings,
  report: Report,
): Map<string, Replica[]> {
  const groups = new Map<string, Replica[]>();
  const owners = new Map<string, string>();
  for (const replica of replicas) {
    const job = replica.settings.job ?? sharedJob(replica, settings.sharedJobs);
    groups.set(job, [...(groups.get(job) ?? []), replica]);
    if (owners.has(replica.name)) {
      report(
        ["tables", replica.id],
        `"${owners.get(replica.name)}" is "${replica.name}" in the lake too. Give one of them a name.`,
      );
    }
    owners.set(replica.name, replica.id);
  }
  for (const [job, { length }] of [...groups].filter(([, tables]) => tables.length > MOST_TABLES)) {
    const advised = Math.max(settings.sharedJobs + 1, Math.ceil(replicas.length / USUAL_TABLES));
    report(
      ["sharedJobs"],
      `The job "${job}" would write ${length} tables, and one takes ${MOST_TABLES}. Set it to ${advised}, or give some tables another job.`,
    );
  }
  for (const job of Object.keys(settings.jobs).filter((name) => !groups.has(name))) {
    report(
      ["jobs", job],
      `No table has this job.${didYouMean(job, groups.keys()) || ` The jobs are: ${[...groups.keys()].join(", ")}.`}`,
    );
  }
  return groups;
}
