/** Deploys a job's audit, waits for its report, and deletes it. */
import { setTimeout as sleep } from "node:timers/promises";
import { type AuditReport, auditReportIn, auditReportNameOf } from "../../formats/audit-report";
import type { Cluster, Deployer } from "../../live/cluster";
import type { LiveDeployment } from "../../live/objects";
import { Patience } from "../../live/patience";
import { troublesOf } from "../../live/troubles";
import { auditDeployment, auditNameOf } from "../../manifests/audit";
import { formatDuration, MINUTE, SECOND } from "../../model/options/units";
import { AUDIT_TIMEOUT } from "../../model/workloads/health";
import { CommandError } from "../exit";
import { jobFileIn } from "../jvm/deployed";

export interface Asked {
  readonly namespace: string;
  /** Of the job's FlinkDeployment. */
  readonly name: string;
  readonly all: boolean;
  readonly show: (status: string) => void;
}

const POLL = 2 * SECOND;

/** The audit writes its own report of a failure, which says more than the operator. */
const LEAST_PATIENCE = MINUTE / 2;

function requireAuditable(job: LiveDeployment | undefined, of: string): asserts job {
  if (!job) throw new CommandError(`The cluster has no FlinkDeployment ${of}. Check --context and --stack.`);
  const { audit, state } = jobFileIn(job.spec);
  if (!state) throw new CommandError(`${of} is a batch job, which has no offsets to compare at.`);
  if (!audit) throw new CommandError(`An earlier release deployed ${of}. Run pulumi up, and wait for a checkpoint.`);
  const reasons = audit.refused.map(({ name, reason }) => `\n  ${name}: ${reason}`);
  if (audit.tables.length === 0) throw new CommandError(`No table of ${of} can be audited.${reasons.join("")}`);
}

async function reportOf(cluster: Cluster, { namespace, name }: Asked, run: unknown): Promise<AuditReport | undefined> {
  const report = auditReportIn(await cluster.configMap(namespace, auditReportNameOf(name)));
  return report?.run === run ? report : undefined;
}

/** Gives the uid of its FlinkDeployment. One that is under way is joined, so that an interrupted command can go on. */
async function start(cluster: Cluster & Deployer, asked: Asked, job: LiveDeployment): Promise<string> {
  const { namespace, name, all, show } = asked;
  for (let found; (found = await cluster.deployment(namespace, auditNameOf(name))); await sleep(POLL)) {
    if (!found.metadata.deletionTimestamp && !(await reportOf(cluster, asked, found.metadata.uid))) {
      show(`Waiting for the audit that is under way, ${namespace}/${auditNameOf(name)}.`);
      return found.metadata.uid!;
    }
    await cluster.deleteDeployment(namespace, auditNameOf(name));
  }
  const audit = auditDeployment(job, all);
  const ownerReferences = [{ apiVersion: audit.apiVersion, kind: audit.kind, name, uid: job.metadata.uid }];
  show(`Starting the audit ${namespace}/${auditNameOf(name)}.`);
  return (await cluster.createDeployment(namespace, { ...audit, metadata: { ...audit.metadata, ownerReferences } }))
    .metadata.uid!;
}

/** Gives the report, or why none will come. */
async function follow(cluster: Cluster, asked: Asked, run: string): Promise<AuditReport | string> {
  const [name, began] = [auditNameOf(asked.name), Date.now()];
  for (const lasting = new Patience(); Date.now() - began < AUDIT_TIMEOUT; await sleep(POLL)) {
    const found = await cluster.deployment(asked.namespace, name);
    const report = await reportOf(cluster, asked, run);
    if (report) return report;
    if (found?.metadata.uid !== run) return "Its FlinkDeployment was deleted, perhaps by a scheduled audit.";
    const certain = lasting.endedFor(await troublesOf(cluster, asked.namespace, name, found), LEAST_PATIENCE);
    if (certain) return certain.cause;
  }
  return `It has not ended in ${formatDuration(AUDIT_TIMEOUT)}.`;
}

export async function runAudit(cluster: Cluster & Deployer, asked: Asked): Promise<AuditReport> {
  const { namespace, name } = asked;
  const job = await cluster.deployment(namespace, name);
  requireAuditable(job, `${namespace}/${name}`);
  const run = await start(cluster, asked, job);
  const outcome = await follow(cluster, asked, run);
  const left = await cluster.deployment(namespace, auditNameOf(name));
  if (left?.metadata.uid === run) await cluster.deleteDeployment(namespace, auditNameOf(name));
  if (typeof outcome === "string") throw new CommandError(`The audit has not run. ${outcome}`);
  return outcome;
}
