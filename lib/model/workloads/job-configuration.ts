/** The Flink settings that a job's arguments stand for. */
import { FLINK } from "../options/flink-keys";
import { type Options, type Setting, toOptions } from "../options/options";
import { DEFAULT_CHECKPOINT_INTERVAL } from "../hudi/retention";
import { formatDuration, MINUTE } from "../options/units";
import { isForDevelopment } from "../platform/platform";
import { stateFolderOf, type Workload } from "./workload";

export const METRICS_PORT = 9249;

export interface Tuning {
  readonly mode: "streaming" | "batch";
  readonly checkpoint: { readonly interval?: number; readonly timeout?: number };
  readonly maxParallelism?: number;
  readonly stateTtl?: number;
  readonly miniBatch?: { readonly size: number; readonly latency: number };
  readonly topNCacheSize?: number;
}

const METRICS = {
  "metrics.reporter.prom.factory.class": "org.apache.flink.metrics.prometheus.PrometheusReporterFactory",
  "metrics.reporter.prom.port": String(METRICS_PORT),
};

const BATCH = {
  // The JobManager outlives its job by a day otherwise.
  "kubernetes.operator.jm-deployment.shutdown-ttl": "5 min",
  "kubernetes.operator.jm-deployment-recovery.enabled": "false",
};

/** A small pod may borrow idle cores, without which it would take minutes to start. */
const BURSTS = {
  "kubernetes.jobmanager.cpu.limit-factor": "4",
  "kubernetes.taskmanager.cpu.limit-factor": "4",
};

export function generatedConfiguration(settings: Tuning, workload: Workload): Options {
  const { checkpoint, stateTtl, miniBatch } = settings;
  const [state, batch] = [stateFolderOf(workload), settings.mode === "batch"];
  const streaming = (...all: Setting[]): Setting[] => (batch ? [] : all);
  const own = toOptions(workload.versions, [
    [FLINK.jobName, workload.objectName],
    [FLINK.runtimeMode, batch ? "BATCH" : undefined],
    // The operator cannot delete a job that restarts for ever, since it can take no savepoint. So a job that keeps
    // failing is let fail, and the operator deploys it again from its last checkpoint.
    [FLINK.restartStrategy, "failure-rate"],
    [FLINK.restartDelay, "10 s"],
    [FLINK.restartFailures, 5],
    [FLINK.restartWindow, "10 min"],
    ...streaming(
      [FLINK.redeployFailed, true],
      [FLINK.checkpointInterval, formatDuration(checkpoint.interval ?? DEFAULT_CHECKPOINT_INTERVAL)],
      [FLINK.checkpointTimeout, formatDuration(checkpoint.timeout ?? 30 * MINUTE)],
      [FLINK.checkpointMode, "EXACTLY_ONCE"],
      [FLINK.tolerableFailures, 100],
      [FLINK.retainedCheckpoints, 3],
      [FLINK.checkpointRetention, "RETAIN_ON_CANCELLATION"],
      [FLINK.compression, true],
    ),
    [FLINK.stateBackend, "rocksdb"],
    ...streaming([FLINK.incremental, true], [FLINK.localRecovery, true]),
    [FLINK.checkpointDir, `${state}/checkpoints`],
    [FLINK.savepointDir, `${state}/savepoints`],
    [FLINK.highAvailability, "kubernetes"],
    [FLINK.haDir, `${state}/ha`],
    ...streaming([FLINK.savepointOnDeletion, true]),
    [FLINK.maxParallelism, settings.maxParallelism],
    [FLINK.stateTtl, stateTtl === undefined ? undefined : formatDuration(stateTtl)],
    [FLINK.miniBatch, miniBatch && true],
    [FLINK.miniBatchSize, miniBatch?.size],
    [FLINK.miniBatchLatency, miniBatch && formatDuration(miniBatch.latency)],
    [FLINK.topNCache, settings.topNCacheSize],
  ]);
  const { platform } = workload;
  return {
    ...own,
    ...(batch && BATCH),
    ...(platform.monitoring && METRICS),
    ...(isForDevelopment(platform) && BURSTS),
  };
}
