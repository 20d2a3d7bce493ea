/** A workload's objects for the Prometheus operator. */
import { HUDI } from "../model/hudi/keys";
import { hasMetadata, RESCUED } from "../model/kafka/bad-records";
import { read } from "../model/options/options";
import type { CronJob } from "../model/workloads/cron-job";
import { commitIntervalOf, type Job } from "../model/workloads/job";
import {
  DEFAULT_MAX_LAG,
  DEFAULT_STALE_AFTER,
  healthWindowOf,
  MAX_MAINTENANCE_GAP,
  MAX_PLAN_AGE,
} from "../model/workloads/health";
import { formatDuration, MINUTE, SECOND } from "../model/options/units";
import { auditCronJobNameOf } from "./audit";
import { type Manifest, metadata } from "./manifest";
import { METRIC } from "./metrics";

interface Alert {
  readonly alert: string;
  readonly expr: string;
  readonly for?: string;
  readonly severity: "warning" | "critical";
  readonly summary: string;
}

/** @param pods The selector of the job's series. */
function sourceAlerts(job: Job, pods: string, window: string): Alert[] {
  const maxLag = job.limits?.maxLag ?? DEFAULT_MAX_LAG;
  const skipped = METRIC.skipped + pods;
  const rescued: Alert = {
    alert: "FlinkHudiColumnsRescued",
    // A counter may first be scraped above zero, which shows no increase. A new schema restarts the job, and so resets it.
    expr: `sum(${METRIC.rescued}${pods}) > 0`,
    severity: "warning",
    summary: "has read columns that its schema lacks, and keeps them as JSON until they are declared",
  };
  return [
    {
      alert: "FlinkHudiConsumerLag",
      expr: `sum(${METRIC.lag}${pods}) > ${maxLag}`,
      for: "15m",
      severity: "warning",
      summary: `has been more than ${maxLag} records behind Kafka for 15m`,
    },
    {
      alert: "FlinkHudiRecordsSkipped",
      // All of a new series counts.
      expr: `sum(clamp_min(${skipped} - ${skipped} offset ${window}, 0) or ${skipped}) > 0`,
      severity: "warning",
      summary: `has skipped bad records in the last ${window}`,
    },
    ...(job.sources.some(({ columns }) => hasMetadata(columns, RESCUED)) ? [rescued] : []),
  ];
}

function tableAlerts(job: Job, pods: string, window: string): Alert[] {
  const own = job.limits?.staleAfter;
  const staleAfter = own ?? DEFAULT_STALE_AFTER;
  const sync: Alert = {
    alert: "FlinkHudiSyncFailing",
    expr: `sum(increase(${METRIC.syncFailures}${pods}[${window}])) >= 3`,
    severity: "warning",
    summary: `has failed to sync a table to its catalog 3 or more times in ${window}, so queries miss new partitions`,
  };
  return [
    {
      alert: "FlinkHudiTableStale",
      expr: `time() - max${own ? " by (table) " : ""}(${METRIC.lastCommit}${pods} > 0) > ${staleAfter / SECOND}`,
      severity: "warning",
      summary: `has committed no rows${own ? " to {{ $labels.table }}" : ""} for ${formatDuration(staleAfter)}`,
    },
    {
      alert: "FlinkHudiCompactionBacklog",
      expr: `time() - min by (table) (${METRIC.oldestPlan}${pods} > 0) > ${MAX_PLAN_AGE / SECOND}`,
      severity: "warning",
      summary: `has a compaction plan of {{ $labels.table }} that has waited for ${formatDuration(MAX_PLAN_AGE)}`,
    },
    ...(job.writes.some(({ table }) => read(table.options, HUDI.hiveSync)) ? [sync] : []),
  ];
}

function jobAlerts(job: Job): Alert[] {
  const pods = `{namespace="${job.namespace}",app="${job.objectName}"}`;
  const window = `${healthWindowOf(commitIntervalOf(job)) / MINUTE}m`;
  return [
    {
      alert: "FlinkHudiCheckpointsFailing",
      expr: `sum(increase(${METRIC.failedCheckpoints}${pods}[${window}])) >= 3`,
      severity: "warning",
      summary: `has failed 3 or more checkpoints in ${window}`,
    },
    {
      // A checkpoint that hangs, a crash loop and a job that is gone raise no count of failures.
      alert: "FlinkHudiNoCheckpoint",
      expr: `absent(increase(${METRIC.completedCheckpoints}${pods}[${window}]) > 0)`,
      for: "15m",
      severity: "critical",
      summary: `has completed no checkpoint in ${window}, so it commits no rows`,
    },
    ...(job.sources.length > 0 ? sourceAlerts(job, pods, window) : []),
    ...(job.writes.length > 0 ? tableAlerts(job, pods, window) : []),
    ...(job.audit ? [auditAlert(job)] : []),
  ];
}

/** Whether a run of the CronJob has failed, and none has succeeded since. The metrics are kube-state-metrics'. */
function failedRunOf(namespace: string, name: string): string {
  const succeeded = `${METRIC.lastMaintenance}{namespace="${namespace}",cronjob="${name}"}`;
  const runs = `namespace="${namespace}",job_name=~"${name}-[0-9]+"`;
  const failed = `kube_job_status_start_time{${runs}} and on (job_name) kube_job_failed{${runs},condition="true"} == 1`;
  return `max(${failed}) > (max(${succeeded}) or vector(0))`;
}

function auditAlert(job: Job): Alert {
  return {
    alert: "FlinkHudiAuditFailed",
    expr: failedRunOf(job.namespace, auditCronJobNameOf(job)),
    severity: "critical",
    summary: "has tables that differ from Kafka, or its last scheduled audit could not compare them",
  };
}

function cronJobAlerts({ namespace, objectName }: CronJob): Alert[] {
  const own = `{namespace="${namespace}",cronjob="${objectName}"}`;
  const succeeded = METRIC.lastMaintenance + own;
  return [
    {
      alert: "FlinkHudiMaintenanceFailed",
      expr: failedRunOf(namespace, objectName),
      severity: "warning",
      summary: "has had a run fail, and none succeed since",
    },
    {
      // It also fires when the metrics are missing, or it would stay silent for ever.
      alert: "FlinkHudiMaintenanceOverdue",
      expr: `absent(time() - max(${succeeded} or kube_cronjob_created${own}) <= ${MAX_MAINTENANCE_GAP / SECOND})`,
      for: "15m",
      severity: "critical",
      summary: "has had no successful run in 24 hours, or kube-state-metrics does not report it",
    },
  ];
}

/** Nothing on a platform without `monitoring`. A job that is not meant to be running has no alerts. */
export function monitoringManifests(workload: Job | CronJob): Manifest[] {
  const { platform, namespace, objectName } = workload;
  if (!platform.monitoring) return [];
  const isJob = workload.kind === "FlinkSqlJob";
  const base = metadata(`${objectName}-${isJob ? "job" : "cronjob"}`, namespace);
  const head = {
    apiVersion: "monitoring.coreos.com/v1",
    metadata: { ...base, labels: { ...base.labels, ...platform.monitoring.labels } },
  };
  const alerts = isJob ? (workload.batch || workload.suspended ? [] : jobAlerts(workload)) : cronJobAlerts(workload);
  const rules = alerts.map(({ severity, summary, ...rule }) => ({
    ...rule,
    labels: { severity, namespace, workload: objectName },
    annotations: { summary: `${namespace}/${objectName} ${summary}.` },
  }));
  const monitor = {
    selector: { matchLabels: { app: objectName, type: "flink-native-kubernetes" } },
    podTargetLabels: ["app"],
    podMetricsEndpoints: [{ port: "metrics" }],
  };
  return [
    ...(isJob ? [{ ...head, kind: "PodMonitor", spec: monitor }] : []),
    ...(rules.length > 0 ? [{ ...head, kind: "PrometheusRule", spec: { groups: [{ name: base.name, rules }] } }] : []),
  ];
}
