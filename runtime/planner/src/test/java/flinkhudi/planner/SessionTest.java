package flinkhudi.planner;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import flinkhudi.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.flink.table.api.TableException;
import org.apache.flink.table.api.ValidationException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Planning a script's statements with Flink, and standing in for the connectors that cannot be used. */
class SessionTest {
  private OfflineConnectors connectors;
  private Session session;

  @BeforeEach
  void start(@TempDir Path scratch) {
    connectors = new OfflineConnectors(scratch);
    session = new Session(connectors);
    session.configure(Json.parse("{}"));
  }

  private List<Map<String, String>> standInsOf(String... statements) throws Exception {
    for (String sql : statements) {
      session.apply(sql);
    }
    return connectors.takeStandIns();
  }

  @Test
  void standsInForAConnectorWithNoJar() throws Exception {
    assertEquals(List.of(Map.of("cause", "jar", "name", "pulsar", "table", "t")),
        standInsOf("CREATE TABLE t (id INT) WITH ('connector' = 'pulsar')", "SELECT id FROM t"));
    assertEquals(List.of(), connectors.takeStandIns());
    assertThrows(ValidationException.class, () -> session.apply("SELECT absent FROM t"));
  }

  @Test
  void standsInForACatalog() throws Exception {
    assertEquals(List.of(Map.of("cause", "catalog", "name", "lake", "table", "t")), standInsOf(
        "CREATE CATALOG lake WITH ('type' = 'hive')", "CREATE TABLE lake.db.t (id INT)", "SELECT id FROM lake.db.t"));
  }

  @Test
  void leavesAnUnknownValueToItsDefaultAndStillJudgesTheOtherOptions() throws Exception {
    assertEquals(List.of(), standInsOf(
        "CREATE TABLE t (id INT) WITH ('connector' = 'datagen', 'rows-per-second' = '${rate}')", "SELECT * FROM t"));
    session.apply("CREATE TABLE u (id INT) WITH ('connector' = 'datagen', 'rows-per-second' = 'many')");
    assertThrows(ValidationException.class, () -> session.apply("SELECT * FROM u"));
  }

  @Test
  void keepsItsTablesWhenTheModeChanges() throws Exception {
    String sorted = "SELECT id FROM t ORDER BY id";
    session.apply("CREATE TABLE t (id INT) WITH ('connector' = 'datagen', 'number-of-rows' = '1')");
    assertEquals("Sort on a non-time-attribute field is not supported.",
        assertThrows(TableException.class, () -> session.apply(sorted)).getMessage());
    session.configure(Json.parse("{\"execution.runtime-mode\": \"batch\"}"));
    assertEquals(List.of(), standInsOf(sorted));
  }
}
