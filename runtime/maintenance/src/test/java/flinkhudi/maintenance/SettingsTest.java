package flinkhudi.maintenance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import flinkhudi.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** maintenance.json, and the line that reports on each of its tables. */
class SettingsTest {
  private static final String FILE = "{'threads': 2, 'tableTimeoutSeconds': 60, 'tables': [{'name': 'db.t',"
      + " 'path': 's3a://lake/t', 'lease': 'flink-hudi-1', 'compact': true, 'clean': false, 'archive': true,"
      + " 'options': {'clean.retain_commits': 10}}]}";

  @TempDir
  Path folder;

  private Settings read(String text) throws IOException {
    return Settings.read(Files.writeString(folder.resolve("maintenance.json"), text.replace('\'', '"')).toString());
  }

  private String refusal(String part, String instead) {
    return assertThrows(Refusal.class, () -> read(FILE.replace(part, instead))).getMessage();
  }

  private static String lineOf(Summary summary) {
    return summary.line().replace(" seconds=0.0", "");
  }

  @Test
  void readsATable() throws IOException {
    Settings settings = read(FILE);
    Settings.Table table = settings.tables.get(0);
    assertEquals(List.of(2, 60), List.of(settings.threads, settings.tableTimeoutSeconds));
    assertEquals(List.of("db.t", "s3a://lake/t", "flink-hudi-1"), List.of(table.name, table.path, table.lease));
    assertEquals(List.of(true, false, true, false), List.of(table.compact, table.clean, table.archive, table.drain));
    assertEquals(Map.of("clean.retain_commits", "10"), table.options);
    assertNull(table.spark);
    assertEquals(Map.of("spark.master", "local[2]"),
        read(FILE.replace("'threads'", "'spark': {'spark.master': 'local[2]'}, 'threads'")).tables.get(0).spark);
  }

  @Test
  void namesTheFieldThatIsWrong() {
    assertEquals("the input's \"threads\" must be a whole number above 0", refusal(": 2", ": 0"));
    assertEquals("the input's \"lease\" must be a Kubernetes name", refusal("flink-hudi-1", "../pods"));
    assertEquals("the input's \"compact\" must be true or false", refusal("'compact': true,", ""));
    assertEquals("the input's \"clean.retain_commits\" must be a string", refusal("10}", "null}"));
  }

  @Test
  void reportsHowFarATableGotAndItsFirstOutcome() throws IOException {
    Summary summary = new Summary(read(FILE).tables.get(0));
    summary.plans.set(2);
    summary.fail("too \"slow\"\n");
    summary.end(Summary.Status.OK);
    assertTrue(summary.failed());
    assertEquals("table=db.t status=failed plans=2 cleaned=0 archived=0 error=\"too \\\"slow\\\"\\n\"",
        lineOf(summary));
  }

  @Test
  void quotesANameThatWouldBreakTheLine() throws IOException {
    Summary summary = new Summary(read(FILE.replace("db.t", "my table")).tables.get(0));
    summary.end(Summary.Status.SKIPPED);
    summary.fail("later");
    assertEquals("table=\"my table\" status=skipped plans=0 cleaned=0 archived=0", lineOf(summary));
  }

  @Test
  void passesOnATablesHadoopOptionsAlone() {
    Configuration hadoop = Hadoop.settings(Map.of("hadoop.fs.s3a.endpoint", "minio", "table.type", "MERGE_ON_READ"));
    assertEquals("minio", hadoop.get("fs.s3a.endpoint"));
    assertNull(hadoop.get("table.type"));
  }
}
