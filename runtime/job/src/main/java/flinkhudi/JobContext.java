package flinkhudi;

import flinkhudi.state.SavedState;
import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.flink.core.fs.Path;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/** What a job's sources and sinks know of the job. It travels with them, in the job's graph. */
public final class JobContext implements Serializable {
  private static final long serialVersionUID = 1L;

  public final Gaps gaps;
  /** The {@code state} of job.json. A batch job has none. */
  private final JsonNode state;
  /** Read only while the job is planned. */
  private final transient JsonNode queries;

  public JobContext(JsonNode job) {
    gaps = new Gaps(Json.textsOrNone(job, "acceptGaps"));
    state = job.get("state");
    queries = job.path("audit").path("queries");
  }

  /** A hash of what the job makes of a source's records. Empty for a source that no audit reads. */
  public String queryOf(String source) {
    return queries.path(source).asText();
  }

  /** @param source Tells a source from the job's others, and from one of its name that reads something else. */
  public FirstStart firstStart(Object... source) {
    return new FirstStart(state == null ? null : new Path(Json.text(state, "folder"), "starts/" + Gaps.hash(source)));
  }

  /** The {@code restore} argument that takes the job back to before a checkpoint, if it has saved state from then. */
  public Optional<String> restoreBefore(long checkpoint) throws IOException {
    if (state == null) {
      return Optional.empty();
    }
    return SavedState.newest(SavedState.of(state).stream().filter(it -> it.isBefore(checkpoint))
        .collect(Collectors.toList()))
        .map(it -> "restore: { for: \"" + Json.text(state, "fingerprint") + "\", from: { savepoint: \"" + it.folder
            + "\" } }");
  }
}
