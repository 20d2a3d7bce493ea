package flinkhudi.state;

import java.util.Optional;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.LoggerFactory;

/**
 * Gives a job that states no max parallelism a generous one if it starts empty, and that of its state otherwise. Flink
 * refuses any other for saved state, and only here is it known whether the job has some.
 */
public final class MaxParallelism {
  private MaxParallelism() {
  }

  /** Sets the max parallelism in {@code settings}, which override the cluster's. */
  public static void addTo(Configuration settings, StartingPoint start, int whenEmpty) {
    ReadableConfig cluster = StreamExecutionEnvironment.getExecutionEnvironment().getConfiguration();
    if (cluster.getOptional(PipelineOptions.MAX_PARALLELISM).isPresent()) {
      return;
    }
    (start.empty ? Optional.of(whenEmpty) : Optional.ofNullable(start.saved).flatMap(MaxParallelism::of))
        .ifPresent(value -> {
          LoggerFactory.getLogger(MaxParallelism.class).info("The job's max parallelism is {}.", value);
          settings.set(PipelineOptions.MAX_PARALLELISM, value);
        });
  }

  /** Left unset, each restored operator keeps its own, but one that an edit has added gets Flink's small default. */
  private static Optional<Integer> of(SavedOperators saved) {
    // An operator that can only run once has a max parallelism of 1, whatever the job's is.
    int[] values =
        saved.all().stream().mapToInt(OperatorState::getMaxParallelism).filter(value -> value > 1).distinct().toArray();
    return values.length == 1 ? Optional.of(values[0]) : Optional.empty();
  }
}
