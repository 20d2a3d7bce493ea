package flinkhudi.restore;

import flinkhudi.Json;
import flinkhudi.Refusal;
import flinkhudi.plan.Operator;
import flinkhudi.state.StartingPoint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** What each operator's state means. Every checkpoint and savepoint holds one, as JSON, for the next start to read. */
public final class Register {
  /** Raise it with any change of what goes into an operator's hashes. */
  static final int FORMAT = 1;

  public int format = FORMAT;
  /** The release that planned the job, such as 1.17.2. */
  public String flink;
  /** A hash of the job's SQL, without its tables' options. */
  public String sql;
  /** A hash of the {@code restore.drop} that has been applied, so that it is applied only once. */
  public String dropped;
  public List<Operator> operators;

  /** None for a job that starts empty. Null for state whose operators are not known, or cannot be read. */
  public static List<Operator> operatorsAt(StartingPoint start) {
    try {
      byte[] json = start.saved == null ? null : start.saved.ofHook(RegisterHook.NAME).orElse(null);
      return start.empty ? List.of() : json == null ? null : read(json).operators;
    } catch (IOException | Refusal e) {
      return null;
    }
  }

  static Register read(byte[] json) throws IOException {
    if (Json.MAPPER.readTree(json).path("format").asInt() > FORMAT) {
      throw new Refusal("A newer pulumi-flink-hudi wrote this job's state. Upgrade the package.");
    }
    return Json.MAPPER.readValue(json, Register.class);
  }

  byte[] toJson() {
    try {
      return Json.MAPPER.writeValueAsBytes(this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
