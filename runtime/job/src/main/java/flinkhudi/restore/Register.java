package flinkhudi.restore;

import flinkhudi.Json;
import flinkhudi.Refusal;
import flinkhudi.plan.Operator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** What each operator's state means. Every checkpoint and savepoint holds one, as JSON, for the next start to read. */
public final class Register {
  /** Raise it with any change of what goes into an operator's hashes. */
  static final int FORMAT = 2;

  public int format = FORMAT;
  /** The release that planned the job, such as 1.17.2. */
  public String flink;
  /** A hash of the job's SQL, without its tables' options. */
  public String sql;
  /** A hash of the {@code restore.drop} that has been applied, so that it is applied only once. */
  public String dropped;
  public List<Operator> operators;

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
