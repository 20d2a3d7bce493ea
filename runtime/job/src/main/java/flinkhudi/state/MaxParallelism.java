package flinkhudi.state;

import java.io.IOException;
import java.util.Optional;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.LoggerFactory;

/**
 * Gives a job that states no max parallelism a generous one if it starts empty, and that of its state otherwise. Flink
 * refuses any other for saved state, and only here is it known whether the job has some.
 */
public final class MaxParallelism {
  private MaxParallelism() {
  }

  /** Sets the max parallelism in {@code settings}, which override the cluster's and may name the state to restore. */
  public static void addTo(Configuration settings, int whenEmpty) {
    ReadableConfig cluster = StreamExecutionEnvironment.getExecutionEnvironment().getConfiguration();
    if (cluster.getOptional(PipelineOptions.MAX_PARALLELISM).isPresent()) {
      return;
    }
    String state = Optional.ofNullable(restorePath(settings)).orElse(restorePath(cluster));
    (state == null ? Optional.of(whenEmpty) : of(state)).ifPresent(value -> {
      LoggerFactory.getLogger(MaxParallelism.class).info("The job's max parallelism is {}.", value);
      settings.set(PipelineOptions.MAX_PARALLELISM, value);
    });
  }

  private static String restorePath(ReadableConfig settings) {
    return SavepointRestoreSettings.fromConfiguration(settings).getRestorePath();
  }

  /** Left unset, each restored operator keeps its own, but one that an edit has added gets Flink's small default. */
  private static Optional<Integer> of(String state) {
    try {
      // An operator that can only run once has a max parallelism of 1, whatever the job's is.
      int[] values = new SavedOperators(state).maxParallelisms().filter(value -> value > 1).distinct().toArray();
      return values.length == 1 ? Optional.of(values[0]) : Optional.empty();
    } catch (IOException | IllegalStateException e) {
      // After a failover Flink has a newer checkpoint, and this state may be gone. Otherwise Flink fails the job for
      // it, in the way that the operator can see.
      return Optional.empty();
    }
  }
}
