package flinkhudi.catalog;

import flinkhudi.Internals;
import flinkhudi.Refusal;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.operators.coordination.OperatorCoordinator;
import org.apache.flink.runtime.scheduler.SchedulerNG;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.sink.utils.NonThrownExecutor;
import org.slf4j.LoggerFactory;

/** Hudi's coordinator syncs a table after each commit, and only logs a failure. This counts those, for an alert. */
public final class StreamingSync {
  private StreamingSync() {
  }

  public static boolean isToGlue(Configuration options) {
    return "glue".equalsIgnoreCase(options.get(FlinkOptions.HIVE_SYNC_MODE));
  }

  /** @param hudi It has been started. */
  public static void watch(OperatorCoordinator hudi, OperatorCoordinator.Context context, Configuration options) {
    if (!options.get(FlinkOptions.HIVE_SYNC_ENABLED)) {
      return;
    }
    if (isToGlue(options)) {
      GlueSync.install();
    }
    try {
      Counter failures =
          metricsOf(context).addGroup("table", options.get(FlinkOptions.TABLE_NAME)).counter("syncFailures");
      Internals.set(Internals.get(hudi, "hiveSyncExecutor"), "exceptionHook",
          (NonThrownExecutor.ExceptionHook) (message, failure) -> failures.inc());
    } catch (Refusal e) {
      LoggerFactory.getLogger(StreamingSync.class).warn("Syncs that fail are not counted. {}", e.getMessage());
    }
  }

  /**
   * The job's, since Flink 1.17 gives a coordinator none. The scheduler has them, and it or one of its states handles
   * the coordinator's failures.
   */
  private static MetricGroup metricsOf(OperatorCoordinator.Context context) {
    Object handler = Internals.get(context, "globalFailureHandler");
    Object owner = handler.getClass().isSynthetic() ? Internals.get(handler, "arg$1") : handler;
    Object scheduler = owner instanceof SchedulerNG ? owner : Internals.get(owner, "context");
    return (MetricGroup) Internals.get(scheduler, "jobManagerJobMetricGroup");
  }
}
