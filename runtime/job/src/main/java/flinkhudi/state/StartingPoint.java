package flinkhudi.state;

import flinkhudi.Errors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptionsInternal;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.LoggerFactory;

/**
 * The state that Flink will restore. It prefers the checkpoint in its HA data to the savepoint that it is given, as
 * when the operator updates a job that is not running. The runner cannot see that data, and so takes the job's newest.
 */
public final class StartingPoint {
  /** Null if there is none, or if it cannot be read. */
  public final SavedOperators saved;
  /** Whether the job has no state to restore. */
  public final boolean empty;

  /**
   * @param settings They override the cluster's.
   * @param state That of job.json, which may be missing.
   */
  public StartingPoint(Configuration settings, JsonNode state) {
    ReadableConfig cluster = StreamExecutionEnvironment.getExecutionEnvironment().getConfiguration();
    String given = Optional.ofNullable(restorePath(settings)).orElse(restorePath(cluster));
    empty = given == null;
    saved = empty ? null : read(given, state, cluster.get(PipelineOptionsInternal.PIPELINE_FIXED_JOB_ID));
  }

  private static SavedOperators read(String given, JsonNode state, String jobId) {
    try {
      Optional<SavedState> own = state.isMissingNode() ? Optional.empty() : SavedState.newestOf(state, jobId);
      if (own.isEmpty()) {
        return new SavedOperators(given);
      }
      Optional<SavedState> named = SavedState.at(new Path(given));
      List<SavedState> both = new ArrayList<>(List.of(own.get()));
      named.ifPresent(it -> both.add(0, it));
      SavedState newest = SavedState.newest(both).get();
      return new SavedOperators(newest == own.get() ? newest.folder.toString() : given);
    } catch (IOException | UncheckedIOException | IllegalStateException e) {
      // After a failover Flink runs the graph that it has stored, and this state may be gone. Otherwise Flink fails the
      // job for it, in the way that the operator can see.
      LoggerFactory.getLogger(StartingPoint.class).warn("The job's state cannot be read. {}", Errors.describe(e));
      return null;
    }
  }

  private static String restorePath(ReadableConfig settings) {
    return SavepointRestoreSettings.fromConfiguration(settings).getRestorePath();
  }
}
