package flinkhudi.restore;

import static java.nio.charset.StandardCharsets.UTF_8;

import flinkhudi.Errors;
import flinkhudi.Gaps;
import flinkhudi.Json;
import flinkhudi.Refusal;
import flinkhudi.StateFiles;
import flinkhudi.plan.Operator;
import flinkhudi.state.SavedOperators;
import flinkhudi.state.StartingPoint;
import java.io.IOException;
import java.util.List;
import org.apache.flink.core.fs.Path;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/**
 * The register of the state that a job starts from. State from release 0.1.0 or from another tool holds none, so the
 * first job that restores it leaves its own in a file. An edit is then checked even if that job took no checkpoint.
 */
public final class StoredRegister {
  /** Null for a job that starts empty, or whose state cannot be read. */
  final SavedOperators saved;
  /** Null unless the state itself holds it. */
  final byte[] inState;
  /** Null if there is none, or if it has a {@link #fault}. */
  Register register;
  /** Why it cannot be read, or null. */
  String fault;
  private final boolean startsEmpty;
  /** Null where none is needed. */
  private final Path file;

  /** @param state That of job.json, which may be missing. */
  public StoredRegister(StartingPoint start, JsonNode state) {
    saved = start.saved;
    startsEmpty = start.empty;
    inState = saved == null ? null : saved.ofHook(RegisterHook.NAME).orElse(null);
    file = saved == null || inState != null || state.isMissingNode() ? null : fileOf(new Path(saved.folder), state);
    // With such a line the user says that this SQL is the state's own, whatever was tried before.
    boolean tries = "resume".equals(state.path("whenStateless").asText()) && !state.has("drop");
    try {
      byte[] json =
          file == null || tries ? inState : StateFiles.read(file).map(it -> it.getBytes(UTF_8)).orElse(null);
      register = json == null ? null : Register.read(json);
    } catch (IOException | Refusal e) {
      fault = Errors.describe(e);
    }
  }

  /** A checkpoint's name is unique only within its job's folder. */
  private static Path fileOf(Path saved, JsonNode state) {
    return new Path(Json.text(state, "folder"), "registers/" + Gaps.hash(saved.getParent().getName(), saved.getName()));
  }

  /** None for a job that starts empty. Null for state whose operators are not known. */
  public List<Operator> operators() {
    return startsEmpty ? List.of() : register == null ? null : register.operators;
  }

  /** Records what the operators of state with no register do. */
  void write(Register own) throws IOException {
    if (file != null) {
      StateFiles.write(file, new String(own.toJson(), UTF_8));
    }
  }
}
