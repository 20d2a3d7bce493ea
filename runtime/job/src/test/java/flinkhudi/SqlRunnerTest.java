package flinkhudi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Date;
import java.util.List;
import org.apache.hudi.common.table.timeline.HoodieInstantTimeGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the runner does before it has a cluster. */
class SqlRunnerTest {
  @TempDir
  Path folder;

  private void run(String fields) throws IOException {
    String job = "{'name': 'test', 'inserts': [], " + fields + "}";
    SqlRunner.main(new String[] {Files.writeString(folder.resolve("job.json"), job.replace('\'', '"')).toString()});
  }

  @Test
  void keepsHudiFromTimesThatEndIn999InAJobThatNamesATable() throws IOException {
    run("'statements': []");
    assertEquals("19700101000000999", HoodieInstantTimeGenerator.formatDate(new Date(999)));
    assertThrows(IllegalStateException.class,
        () -> run("'statements': [], 'tables': [{'name': 'undeclared', 'allowUpgrade': false}]"));
    assertEquals("19700101000000998", HoodieInstantTimeGenerator.formatDate(new Date(999)));
  }

  @Test
  void namesAFailedStatementWithoutItsOptions() {
    Throwable cause = new IllegalStateException("No such source.\n\nTable options are:\n\n'password'='s3cret'",
        new IOException("refused"));
    SqlFailure failure =
        SqlFailure.of("statement", 1, List.of("", "-- a note\nCREATE TABLE t (id INT) WITH ('a' = 's3cret')"), cause);
    assertEquals("statement 2 of 2 (CREATE TABLE t ...) failed: No such source.: IOException: refused",
        failure.getMessage());
    assertEquals("No such source.", failure.getCause().getMessage());
    assertSame(cause.getCause(), failure.getCause().getCause());
  }

  @Test
  void keepsASourcesFirstPositionUntilACheckpointHasIt() throws IOException {
    JobContext job = new JobContext(Json.parse("{\"state\": {\"folder\": \"" + folder.toUri() + "\"}}"));
    assertEquals("10", job.firstStart("orders").orElse(() -> "10"));
    assertEquals("10", job.firstStart("orders").orElse(() -> "20"));
    assertEquals("30", job.firstStart("other").orElse(() -> "30"));
    job.firstStart("orders").release();
    assertEquals("40", job.firstStart("orders").orElse(() -> "40"));
  }
}
