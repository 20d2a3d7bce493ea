import { flinkSettings, operatorSettings } from "../versions/engine-options";
import {
  BOOLEAN,
  Catalogue,
  DURATION,
  FRACTION,
  INTEGER,
  key,
  MEMORY,
  oneOf,
  POSITIVE,
  renamed,
  STRING,
} from "./options";

/** The Flink and operator settings that the library generates or judges. */
export const FLINK = {
  jobName: key(STRING, "pipeline.name"),
  runtimeMode: key(oneOf(["STREAMING", "BATCH", "AUTOMATIC"], "any case"), "execution.runtime-mode"),
  parallelism: key(POSITIVE, "parallelism.default"),
  tableParallelism: key(INTEGER, "table.exec.resource.default-parallelism"),
  maxParallelism: key(INTEGER, "pipeline.max-parallelism"),
  slots: key(POSITIVE, "taskmanager.numberOfTaskSlots"),
  askTimeout: renamed("pekko.ask.timeout", key(DURATION, "akka.ask.timeout")),
  restartStrategy: key(STRING, "restart-strategy.type", "restart-strategy"),
  restartDelay: key(DURATION, "restart-strategy.failure-rate.delay"),
  restartFailures: key(POSITIVE, "restart-strategy.failure-rate.max-failures-per-interval"),
  restartWindow: key(DURATION, "restart-strategy.failure-rate.failure-rate-interval"),
  redeployFailed: key(BOOLEAN, "kubernetes.operator.job.restart.failed"),

  checkpointInterval: key(DURATION, "execution.checkpointing.interval"),
  checkpointTimeout: key(DURATION, "execution.checkpointing.timeout"),
  checkpointMode: key(oneOf(["EXACTLY_ONCE", "AT_LEAST_ONCE"], "any case"), "execution.checkpointing.mode"),
  tolerableFailures: key(INTEGER, "execution.checkpointing.tolerable-failed-checkpoints"),
  concurrentCheckpoints: key(POSITIVE, "execution.checkpointing.max-concurrent-checkpoints"),
  unaligned: key(BOOLEAN, "execution.checkpointing.unaligned.enabled", "execution.checkpointing.unaligned"),
  compression: key(BOOLEAN, "execution.checkpointing.snapshot-compression"),
  checkpointRetention: key(
    oneOf(["RETAIN_ON_CANCELLATION", "DELETE_ON_CANCELLATION", "NO_EXTERNALIZED_CHECKPOINTS"], "any case"),
    "execution.checkpointing.externalized-checkpoint-retention",
  ),
  retainedCheckpoints: renamed("execution.checkpointing.num-retained", key(POSITIVE, "state.checkpoints.num-retained")),
  stateBackend: key(STRING, "state.backend.type", "state.backend"),
  incremental: renamed("execution.checkpointing.incremental", key(BOOLEAN, "state.backend.incremental")),
  // Flink 1.20 splits this key in two, and falls back on it for both, so the old name is the one to write.
  localRecovery: key(BOOLEAN, "state.backend.local-recovery"),
  // The old names of these two are written: Flink 1.20 reads them too, and an operator that embeds an older Flink
  // validates no others.
  checkpointDir: key(STRING, "state.checkpoints.dir", "execution.checkpointing.dir", "state.backend.fs.checkpointdir"),
  savepointDir: key(
    STRING,
    "state.savepoints.dir",
    "execution.checkpointing.savepoint-dir",
    "savepoints.state.backend.fs.dir",
  ),
  checkpointStorage: renamed("execution.checkpointing.storage", key(STRING, "state.checkpoint-storage")),
  highAvailability: key(STRING, "high-availability.type", "high-availability", "recovery.mode"),
  haDir: key(
    STRING,
    "high-availability.storageDir",
    "high-availability.zookeeper.storageDir",
    "recovery.zookeeper.storageDir",
  ),

  stateTtl: key(DURATION, "table.exec.state.ttl"),
  miniBatch: key(BOOLEAN, "table.exec.mini-batch.enabled"),
  miniBatchSize: key(INTEGER, "table.exec.mini-batch.size"),
  miniBatchLatency: key(DURATION, "table.exec.mini-batch.allow-latency"),
  topNCache: key(INTEGER, "table.exec.rank.topn-cache-size", "table.exec.topn-cache-size"),
  aggregatePhases: key(oneOf(["AUTO", "ONE_PHASE", "TWO_PHASE"], "any case"), "table.optimizer.agg-phase-strategy"),
  notNullEnforcer: key(oneOf(["ERROR", "DROP"], "any case"), "table.exec.sink.not-null-enforcer"),
  legacyCast: key(oneOf(["ENABLED", "DISABLED"], "any case"), "table.exec.legacy-cast-behaviour"),

  autoscaler: key(BOOLEAN, "job.autoscaler.enabled", "kubernetes.operator.job.autoscaler.enabled"),
  autoscalerScales: key(
    BOOLEAN,
    "job.autoscaler.scaling.enabled",
    "kubernetes.operator.job.autoscaler.scaling.enabled",
  ),
  savepointOnDeletion: key(BOOLEAN, "kubernetes.operator.job.savepoint-on-deletion"),

  tmFlinkSize: key(MEMORY, "taskmanager.memory.flink.size"),
  tmTaskHeap: key(MEMORY, "taskmanager.memory.task.heap.size"),
  tmTaskOffHeap: key(MEMORY, "taskmanager.memory.task.off-heap.size"),
  tmFrameworkHeap: key(MEMORY, "taskmanager.memory.framework.heap.size"),
  tmFrameworkOffHeap: key(MEMORY, "taskmanager.memory.framework.off-heap.size"),
  tmManaged: key(MEMORY, "taskmanager.memory.managed.size", "taskmanager.memory.size"),
  tmManagedFraction: key(FRACTION, "taskmanager.memory.managed.fraction"),
  tmNetworkMin: key(MEMORY, "taskmanager.memory.network.min", "taskmanager.network.memory.min"),
  tmNetworkMax: key(MEMORY, "taskmanager.memory.network.max", "taskmanager.network.memory.max"),
  tmNetworkFraction: key(FRACTION, "taskmanager.memory.network.fraction", "taskmanager.network.memory.fraction"),
  tmNetworkBuffers: key(INTEGER, "taskmanager.network.numberOfBuffers"),
  tmSegmentSize: key(MEMORY, "taskmanager.memory.segment-size"),
  tmMetaspace: key(MEMORY, "taskmanager.memory.jvm-metaspace.size"),
  tmOverheadMin: key(MEMORY, "taskmanager.memory.jvm-overhead.min"),
  tmOverheadMax: key(MEMORY, "taskmanager.memory.jvm-overhead.max"),
  tmOverheadFraction: key(FRACTION, "taskmanager.memory.jvm-overhead.fraction"),
  jmFlinkSize: key(MEMORY, "jobmanager.memory.flink.size"),
  jmHeap: key(MEMORY, "jobmanager.memory.heap.size"),
  jmOffHeap: key(MEMORY, "jobmanager.memory.off-heap.size"),
  jmMetaspace: key(MEMORY, "jobmanager.memory.jvm-metaspace.size"),
  jmOverheadMin: key(MEMORY, "jobmanager.memory.jvm-overhead.min"),
  jmOverheadMax: key(MEMORY, "jobmanager.memory.jvm-overhead.max"),
  jmOverheadFraction: key(FRACTION, "jobmanager.memory.jvm-overhead.fraction"),
  tmProcessSize: key(MEMORY, "taskmanager.memory.process.size"),
  jmProcessSize: key(MEMORY, "jobmanager.memory.process.size"),
} as const;

export const FLINK_CATALOGUE = new Catalogue(FLINK, (versions) => [flinkSettings(versions), operatorSettings()]);

/** Keys that the operator refuses, or that would get round the change rules, with the argument to use. */
const RESERVED = new Map([
  ["execution.savepoint.path", "restore"],
  ["execution.state-recovery.path", "restore"],
  ["execution.savepoint.ignore-unclaimed-state", "restore"],
  ["execution.state-recovery.ignore-unclaimed-state", "restore"],
  ["kubernetes.namespace", "namespace"],
  ["kubernetes.cluster-id", "deploymentName"],
  ["high-availability.cluster-id", "deploymentName"],
]);

/** Why a setting cannot reach Flink as it is, if it cannot. */
export function settingProblem(name: string, value: string): string | undefined {
  const argument = RESERVED.get(name);
  if (argument) return `${name} cannot be set as a raw key. Use the argument ${argument}.`;
  if (/[#\r\n]/.test(name + value) || value.trim() === "") {
    return "Flink's configuration file cannot hold an empty value, a line break or a #. Change or remove the setting.";
  }
  return undefined;
}
