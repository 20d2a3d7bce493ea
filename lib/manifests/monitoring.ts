/** A workload's objects for the Prometheus operator. */
import { HUDI } from "../model/hudi/keys";
import { hasMetadata, RESCUED } from "../model/kafka/bad-records";
import { read } from "../model/options/options";
import type { CronJob } from "../model/workloads/cron-job";
import { commitIntervalOf, type Job } from "../model/workloads/job";
import { DAY, MINUTE, SECOND } from "../model/options/units";
import { type Manifest, metadata } from "./manifest";

const DEFAULT_MAX_LAG = 100_000;

interface Alert {
  readonly alert: string;
  readonly expr: string;
  readonly for?: string;
  readonly severity: "warning" | "critical";
  readonly summary: string;
}

function jobAlerts(job: Job): Alert[] {
  const pods = `{namespace="${job.namespace}",app="${job.objectName}"}`;
  const [failed, completed] = ["Failed", "Completed"].map(
    (end) => `flink_jobmanager_job_numberOf${end}Checkpoints${pods}`,
  );
  const window = `${Math.ceil(Math.max(15 * MINUTE, 5 * commitIntervalOf(job)) / MINUTE)}m`;
  const maxLag = job.maxLag ?? DEFAULT_MAX_LAG;
  const lag: Alert = {
    alert: "FlinkHudiConsumerLag",
    expr: `sum(flink_taskmanager_job_task_operator_pendingRecords${pods}) > ${maxLag}`,
    for: "15m",
    severity: "warning",
    summary: `has been more than ${maxLag} records behind Kafka for 15m`,
  };
  const sync: Alert = {
    alert: "FlinkHudiSyncFailing",
    expr: `sum(increase(flink_jobmanager_job_table_syncFailures${pods}[${window}])) >= 3`,
    severity: "warning",
    summary: `has failed to sync a table to its catalog 3 or more times in ${window}, so queries miss new partitions`,
  };
  const rescued: Alert = {
    alert: "FlinkHudiColumnsRescued",
    // A counter may first be scraped above zero, which shows no increase. A new schema restarts the job, and so resets it.
    expr: `sum(flink_taskmanager_job_task_operator_deserializer_rescuedRecords${pods}) > 0`,
    severity: "warning",
    summary: "has read columns that its schema lacks, and keeps them as JSON until they are declared",
  };
  return [
    {
      alert: "FlinkHudiCheckpointsFailing",
      expr: `sum(increase(${failed}[${window}])) >= 3`,
      severity: "warning",
      summary: `has failed 3 or more checkpoints in ${window}`,
    },
    {
      // A checkpoint that hangs, a crash loop and a job that is gone raise no count of failures.
      alert: "FlinkHudiNoCheckpoint",
      expr: `absent(increase(${completed}[${window}]) > 0)`,
      for: "15m",
      severity: "critical",
      summary: `has completed no checkpoint in ${window}, so it commits no rows`,
    },
    ...(job.sources.length > 0 ? [lag] : []),
    ...(job.sources.some(({ columns }) => hasMetadata(columns, RESCUED)) ? [rescued] : []),
    ...(job.writes.some(({ table }) => read(table.options, HUDI.hiveSync)) ? [sync] : []),
  ];
}

/** The metrics come from kube-state-metrics. The alert also fires when they are missing, or it would stay silent for ever. */
function cronJobAlerts({ namespace, objectName }: CronJob): Alert[] {
  const own = `{namespace="${namespace}",cronjob="${objectName}"}`;
  const since = `max(kube_cronjob_status_last_successful_time${own} or kube_cronjob_created${own})`;
  return [
    {
      alert: "FlinkHudiMaintenanceOverdue",
      expr: `absent(time() - ${since} <= ${DAY / SECOND})`,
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
