/** What audits a job: a batch FlinkDeployment that is made of the job's own, and the CronJob that deploys it. */
import { FLINK } from "../model/options/flink-keys";
import { read } from "../model/options/options";
import { SECOND } from "../model/options/units";
import type { CronJob } from "../model/workloads/cron-job";
import { AUDIT_TIMEOUT } from "../model/workloads/health";
import type { Job } from "../model/workloads/job";
import { helperName, slotLimit, STREAMING_SETTING } from "../model/workloads/repairs";
import { accountName, grant } from "./accounts";
import type { CronJobSpec } from "./kubernetes";
import { type Manifest, metadata } from "./manifest";
import { fileAnnotation, filePath, podParts } from "./pod";
import { jarPath, type Runtime } from "./runtime";

export const AUDIT_FILE = "audit.json";

export function auditNameOf(job: string): string {
  return helperName(job, "audit");
}

interface Deployed {
  readonly metadata: { readonly name?: string; readonly namespace?: string };
  readonly spec?: unknown;
}

interface Spec {
  readonly flinkConfiguration: Readonly<Record<string, string>>;
  readonly jobManager: object;
  readonly job: { readonly jarURI: string; readonly args: readonly string[]; readonly parallelism: number };
  readonly ingress?: unknown;
}

/**
 * It has the job's pods, account, secrets and SQL, and none of its state.
 *
 * @param all Also reads the records from before the job began its present query.
 */
export function auditDeployment({ metadata: job, spec: given }: Deployed, all = false): Manifest {
  const spec = given as Spec;
  const name = auditNameOf(job.name!);
  const kept = Object.entries(spec.flinkConfiguration).filter(([key]) => !STREAMING_SETTING.test(key));
  return {
    apiVersion: "flink.apache.org/v1beta1",
    kind: "FlinkDeployment",
    metadata: metadata(name, job.namespace),
    spec: {
      ...spec,
      ingress: undefined,
      flinkConfiguration: {
        ...slotLimit(spec.job.parallelism, read(spec.flinkConfiguration, FLINK.slots) ?? 1),
        ...Object.fromEntries(kept),
        "pipeline.name": name,
        "restart-strategy.type": "fixed-delay",
        "restart-strategy.fixed-delay.attempts": "2",
        // Frees its JobManager if whoever started it has gone.
        "kubernetes.operator.jm-deployment.shutdown-ttl": "5 min",
      },
      jobManager: { ...spec.jobManager, replicas: 1 },
      job: {
        jarURI: spec.job.jarURI,
        entryClass: "flinkhudi.audit.AuditJob",
        args: [spec.job.args[0], name, ...(all ? ["all"] : [])],
        parallelism: spec.job.parallelism,
        upgradeMode: "stateless",
        state: "running",
      },
    },
  };
}

export function auditCronJobNameOf({ objectName }: Pick<Job, "objectName">): string {
  return `${objectName}-audit`;
}

/** Lets the job's account deploy its audit. */
export function auditRights(job: Job | CronJob): Manifest[] {
  if (job.kind !== "FlinkSqlJob" || !job.audit) return [];
  const { namespace, objectName } = job;
  const kind = { apiGroups: ["flink.apache.org"], resources: ["flinkdeployments"] };
  const rules = [
    { ...kind, verbs: ["create"] },
    { ...kind, verbs: ["delete"], resourceNames: [auditNameOf(objectName)] },
  ];
  return grant({ name: auditCronJobNameOf(job), namespace }, rules, { name: accountName(job), namespace });
}

export function auditFile(deployment: Manifest): string {
  return JSON.stringify(auditDeployment(deployment));
}

/** Its pod only calls the API server, so it fetches no jar and mounts no secret. */
export function auditCronJob(job: Job, runtime: Runtime, deployment: Manifest): Manifest {
  const { metadata: own, spec, container } = podParts(job, runtime, AUDIT_FILE);
  const isNeeded = ({ name }: { name: string }): boolean => name === "runtime" || name === "config";
  const seconds = AUDIT_TIMEOUT / SECOND;
  const amounts = { cpu: "100m", memory: "256Mi" };
  const launcher = {
    name: "audit",
    image: job.image,
    command: [
      ...["java", "-XX:-UsePerfData", "-cp", `${jarPath(job)}:/opt/flink/lib/*`, "flinkhudi.audit.ScheduledAudit"],
      ...[job.objectName, filePath(AUDIT_FILE), String(seconds)],
    ],
    env: container.env.filter(({ name }) => name === "POD_NAMESPACE"),
    resources: { requests: amounts, limits: { memory: amounts.memory } },
    securityContext: { ...container.securityContext, readOnlyRootFilesystem: true },
    terminationMessagePolicy: "FallbackToLogsOnError",
    volumeMounts: container.volumeMounts.filter((mount) => isNeeded(mount) && !mount.subPath),
  };
  const template = {
    metadata: { ...own, annotations: { ...own.annotations, [fileAnnotation(AUDIT_FILE)]: auditFile(deployment) } },
    spec: {
      ...spec,
      serviceAccountName: accountName(job),
      restartPolicy: "Never",
      initContainers: undefined,
      containers: [launcher],
      volumes: spec.volumes.filter(isNeeded),
    },
  };
  return {
    apiVersion: "batch/v1",
    kind: "CronJob",
    metadata: metadata(auditCronJobNameOf(job), job.namespace),
    spec: {
      ...job.audit!,
      suspend: job.suspended,
      concurrencyPolicy: "Forbid",
      successfulJobsHistoryLimit: 3,
      failedJobsHistoryLimit: 3,
      jobTemplate: { spec: { backoffLimit: 0, activeDeadlineSeconds: seconds + 15 * 60, template } },
    } satisfies CronJobSpec,
  };
}
