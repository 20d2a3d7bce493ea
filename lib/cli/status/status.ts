/** Looks a stack's workloads up in a cluster. */
import type { Cluster } from "../../live/cluster";
import { MAINTENANCE_FILE } from "../../manifests/cron-job";
import type { CronJobSpec } from "../../manifests/kubernetes";
import { fileAnnotation } from "../../manifests/pod";
import type { RenderedManifest, RenderedStack } from "../testing";
import { seeBeside } from "./beside";
import { seeCronJob } from "./cron-jobs";
import { seeJob } from "./jobs";
import { backlogOf, stalenessOf, tableStatus } from "./tables";
import type { StackStatus } from "./types";

/** Undefined for a CronJob that the program makes by itself. */
function tablesMaintainedBy({ spec }: RenderedManifest): string[] | undefined {
  const pod = (spec as Partial<CronJobSpec> | undefined)?.jobTemplate?.spec?.template;
  const file = pod?.metadata?.annotations?.[fileAnnotation(MAINTENANCE_FILE)];
  return file === undefined
    ? undefined
    : (JSON.parse(file) as { tables: { name: string }[] }).tables.map((it) => it.name);
}

export async function statusOf(stack: RenderedStack, cluster: Cluster, now: number): Promise<StackStatus> {
  const upkeep = stack.manifests.filter((each) => each.kind === "CronJob" && tablesMaintainedBy(each));
  const [jobs, cronJobs] = await Promise.all([
    Promise.all(
      Object.values(stack.jobs).map(({ deployment: { metadata } }) =>
        seeJob(cluster, metadata.namespace!, metadata.name!, now),
      ),
    ),
    Promise.all(upkeep.map(({ metadata }) => seeCronJob(cluster, metadata.namespace!, metadata.name!, now))),
  ]);
  const beside = await Promise.all(jobs.map((job) => seeBeside(cluster, job, now)));
  const maintained = new Map(
    upkeep.flatMap((each, at) => tablesMaintainedBy(each)!.map((name) => [name, cronJobs[at]!.status.lastSuccess])),
  );
  const declared = Object.values(stack.tables).map(({ database, tableName }) => `${database}.${tableName}`);
  const written = jobs.flatMap(({ reported }) => [...(reported?.tables.keys() ?? [])]);
  const names = [...new Set([...declared, ...written, ...maintained.keys()])].sort();
  const tables = names.map((name) => tableStatus(name, jobs, maintained.get(name)));
  // A job that has stopped leaves a report that knows nothing of later compactions.
  const running = jobs.filter(({ limits }) => limits);
  return {
    time: new Date(now).toISOString(),
    jobs: jobs.map(({ status }) => status),
    tables,
    cronJobs: cronJobs.map(({ status }) => status),
    repairs: beside.flatMap(({ repairs }) => repairs),
    audits: beside.flatMap(({ audits }) => audits),
    problems: [
      ...jobs.flatMap((job) => [...job.problems, ...stalenessOf(job)]),
      ...names.flatMap((name) => backlogOf(tableStatus(name, running), now)),
      ...[...cronJobs, ...beside].flatMap(({ problems }) => problems),
    ],
  };
}
