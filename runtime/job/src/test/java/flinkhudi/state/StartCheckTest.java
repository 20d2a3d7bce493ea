package flinkhudi.state;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import flinkhudi.JobContext;
import flinkhudi.Json;
import flinkhudi.Refusal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Optional;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whether a job may start, given what its folder of state holds. */
class StartCheckTest {
  private static final String JOB = "0123456789abcdef0123456789abcdef";

  @TempDir
  Path folder;

  private JsonNode state(String whenStateless) {
    return Json.MAPPER.createObjectNode().put("folder", "file:" + folder).put("fingerprint", "f1")
        .put("checkpoints", "file:" + folder + "/checkpoints").put("savepoints", "file:" + folder + "/savepoints")
        .put("whenStateless", whenStateless);
  }

  private String save(String name, long checkpoint, long second) throws IOException {
    Path file = Files.createDirectories(folder.resolve(name)).resolve("_metadata");
    Files.write(file, ByteBuffer.allocate(16).putLong(8, checkpoint).array());
    Files.setLastModifiedTime(file, FileTime.fromMillis(1000 * second));
    return "file:" + file.getParent();
  }

  private String restorePath(String whenStateless) {
    return new StartCheck(state(whenStateless)).run().toMap().get("execution.savepoint.path");
  }

  @Test
  void startsEmptyBesideAnUnfinishedCheckpoint() throws IOException {
    Files.createDirectories(folder.resolve("checkpoints/" + JOB + "/chk-1"));
    assertNull(restorePath("refuse"));
  }

  @Test
  void resumesFromTheNewestAndLetsTheNumberSettleATie() throws IOException {
    save("savepoints/savepoint-012345-a", 50, 100);
    save("checkpoints/" + JOB + "/chk-9", 9, 200);
    assertEquals(save("checkpoints/" + JOB + "/chk-10", 10, 200), restorePath("resume"));
    assertNull(restorePath("start"));
  }

  @Test
  void refusesToStartEmptyBesideSavedState() throws IOException {
    String savepoint = save("savepoints/savepoint-012345-a", 5, 60);
    assertEquals(List.of("The job would start with no state, but file:" + folder + " holds saved state. The newest is "
        + savepoint + ", written at 1970-01-01T00:01:00Z. Starting without it can skip records or read them again."
        + " To resume from it, add this to the FlinkSqlJob:",
        "  restore: { for: \"f1\", from: \"last-savepoint\" },",
        "To start afresh, add this:",
        "  restore: { for: \"f1\", from: \"startFrom\" },"),
        List.of(assertThrows(Refusal.class, () -> restorePath("refuse")).getMessage().split("\n")));
  }

  @Test
  void findsTheStateFromBeforeACheckpoint() throws IOException {
    String older = save("savepoints/savepoint-012345-a", 5, 100);
    save("checkpoints/" + JOB + "/chk-9", 9, 200);
    JobContext job = new JobContext(Json.MAPPER.createObjectNode().set("state", state("refuse")));
    assertEquals(Optional.of("restore: { for: \"f1\", from: { savepoint: \"" + older + "\" } }"), job.restoreBefore(9));
    assertEquals(Optional.empty(), job.restoreBefore(5));
  }
}
