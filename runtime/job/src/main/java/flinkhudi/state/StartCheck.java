package flinkhudi.state;

import flinkhudi.Errors;
import flinkhudi.Handover;
import flinkhudi.Json;
import flinkhudi.Refusal;
import flinkhudi.StateFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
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
 * Keeps a job from starting empty beside its saved state. This also runs at every JobManager failover, where it cannot
 * see Flink's HA data. It need not: Flink prefers a checkpoint in the HA data to any savepoint path that is set here.
 */
public final class StartCheck {
  /** What newer operators give in place of a savepoint, for a job that is to go on from its HA data. */
  private static final String LAST_STATE = "KUBERNETES_OPERATOR_LAST_STATE";

  private final JsonNode state;
  private final String folder;
  private final String fingerprint;
  private final String whenStateless;

  public StartCheck(JsonNode state) {
    this.state = state;
    folder = Json.text(state, "folder");
    fingerprint = Json.text(state, "fingerprint");
    whenStateless = Json.field(state, "whenStateless", value -> value.asText().matches("refuse|start|resume"),
        "\"refuse\", \"start\" or \"resume\"").asText();
  }

  /** Returns the settings to lay over the cluster's: none, where to restore from, or a {@link Handover}. */
  public Configuration run() {
    ReadableConfig cluster = StreamExecutionEnvironment.getExecutionEnvironment().getConfiguration();
    Configuration settings = new Configuration();
    SavepointRestoreSettings given = SavepointRestoreSettings.fromConfiguration(cluster);
    String jobId = cluster.get(PipelineOptionsInternal.PIPELINE_FIXED_JOB_ID);
    try {
      if (LAST_STATE.equals(given.getRestorePath())) {
        return lastState(jobId, given.allowNonRestoredState());
      } else if (given.restoreSavepoint()) {
        if (given.allowNonRestoredState()) {
          settings.set(Handover.PARTLY_RESTORED, given.getRestorePath());
        }
        if (jobId != null) {
          StateFiles.write(originOf(jobId), given.getRestorePath());
        }
        return settings;
      }
      Optional<SavedState> chosen = choose(jobId);
      chosen.ifPresent(saved -> {
        LoggerFactory.getLogger(StartCheck.class)
            .info("The job resumes from {}, unless Flink's HA data has a checkpoint for it.", saved.folder);
        SavepointRestoreSettings.toConfiguration(
            SavepointRestoreSettings.forPath(saved.folder.toString(), false), settings);
      });
      if (chosen.isEmpty() && state.path("fromCommittedOffsets").asBoolean()) {
        settings.set(Handover.SAVED_STATE,
            SavedState.newest(SavedState.of(state)).map(saved -> saved.folder.toString()).orElse(""));
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot tell whether " + folder + " holds saved state: " + Errors.describe(e), e);
    }
    return settings;
  }

  /**
   * If such a job fails as it starts, the operator deploys it again with that word for a path, under a new ID that has
   * no HA data. With no saved state the word stays, and Flink refuses it.
   */
  private Configuration lastState(String jobId, boolean partly) throws IOException {
    Configuration settings = new Configuration();
    Optional<SavedState> own = SavedState.newestOf(state, jobId);
    (own.isPresent() ? own : SavedState.newest(SavedState.of(state))).ifPresent(saved -> {
      SavepointRestoreSettings.toConfiguration(
          SavepointRestoreSettings.forPath(saved.folder.toString(), partly), settings);
      if (partly) {
        settings.set(Handover.PARTLY_RESTORED, saved.folder.toString());
      }
    });
    return settings;
  }

  /**
   * The file that names the savepoint which a job ID began from. Operators from 1.10 give each upgrade a new ID. If
   * that job is updated before its first checkpoint, they may start it again with its ID and without the savepoint.
   */
  private Path originOf(String jobId) {
    return new Path(folder, "origins/" + jobId);
  }

  /** That savepoint, or a later one of the job's own: a job that stops with one leaves no checkpoint. */
  private Optional<SavedState> sinceOrigin(String jobId) throws IOException {
    Optional<String> origin = StateFiles.read(originOf(jobId));
    if (origin.isEmpty()) {
      return Optional.empty();
    }
    List<SavedState> all = SavedState.savepointsOf(state, jobId);
    SavedState.at(new Path(origin.get())).ifPresent(all::add);
    return SavedState.newest(all);
  }

  private Optional<SavedState> choose(String jobId) throws IOException {
    Optional<SavedState> own = SavedState.newestOf(state, jobId);
    if (own.isEmpty() && jobId != null) {
      own = sinceOrigin(jobId);
    }
    if (own.isPresent() || "start".equals(whenStateless)) {
      return own;
    }
    Optional<SavedState> newest = SavedState.newest(SavedState.of(state));
    if (newest.isEmpty() || "resume".equals(whenStateless)) {
      return newest;
    }
    // After a failover the recovered job is running already, and may have replaced its checkpoint during the search.
    return Optional.of(SavedState.newestOf(state, jobId).orElseThrow(() -> refusal(newest.get())));
  }

  private Refusal refusal(SavedState newest) {
    String line = "  restore: { for: \"" + fingerprint + "\", from: \"%s\" },";
    return new Refusal(String.join("\n",
        "The job would start with no state, but " + folder + " holds saved state. The newest is " + newest.folder
            + ", written at " + Instant.ofEpochMilli(newest.writtenMillis) + ". Starting without it can skip records"
            + " or read them again. To resume from it, add this to the FlinkSqlJob:",
        String.format(line, "last-savepoint"),
        "To start afresh, add this:",
        String.format(line, "startFrom")));
  }
}
