package flinkhudi.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import flinkhudi.Json;
import flinkhudi.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.hudi.common.model.HoodieCommitMetadata;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A declaration against a table's stored properties and schema. test/jvm/runtime has the checks of data files. */
class TableCheckTest {
  private static final String MODEL = "org.apache.hudi.common.model.";
  private static final String COLUMNS = "id BIGINT, version INT, price DECIMAL(9, 2)";

  @TempDir
  Path folder;

  private final Map<String, String> stored = new TreeMap<>(Map.of("name", "t", "version", "6", "type", "MERGE_ON_READ",
      "recordkey.fields", "id", "precombine.field", "version", "checksum", "498511606"));
  private String otherProperties = "";

  private void commitSchema() throws IOException {
    HoodieCommitMetadata commit = new HoodieCommitMetadata();
    commit.addMetadata("schema", ("{'type': 'record', 'name': 't', 'fields': [{'name': 'id', 'type': ['null', 'long']},"
        + " {'name': 'version', 'type': ['null', 'int']}, {'name': 'price', 'type': ['null', {'type': 'fixed',"
        + " 'name': 'f', 'size': 4, 'logicalType': 'decimal', 'precision': 9, 'scale': 2}]}]}").replace('\'', '"'));
    Files.writeString(Files.createDirectories(folder.resolve(".hoodie")).resolve("20240101000000000.deltacommit"),
        commit.toJsonString());
  }

  private List<String> differences(String columns, String options, boolean allowUpgrade) throws IOException {
    Files.writeString(Files.createDirectories(folder.resolve(".hoodie")).resolve("hoodie.properties"),
        stored.entrySet().stream().map(entry -> "hoodie.table." + entry + "\n").collect(Collectors.joining())
            + "hoodie.timeline.layout.version=1\n" + otherProperties);
    TableEnvironment environment = TableEnvironment.create(EnvironmentSettings.inStreamingMode());
    environment.executeSql("CREATE TABLE t (" + columns + ", PRIMARY KEY (id) NOT ENFORCED) WITH ('connector' = 'hudi',"
        + " 'path' = 'file://" + folder + "', 'table.type' = 'MERGE_ON_READ', 'precombine.field' = 'version'"
        + options + ")");
    try {
      String job = "{\"tables\": [{\"name\": \"t\", \"allowUpgrade\": " + allowUpgrade + "}]}";
      new TableCheck(environment, Json.parse(job)).run();
      return List.of();
    } catch (Refusal e) {
      return e.getMessage().lines().filter(line -> line.startsWith("  - ")).map(line -> line.substring(4))
          .collect(Collectors.toList());
    }
  }

  private List<String> differences(String columns) throws IOException {
    return differences(columns, "", false);
  }

  @Test
  void listsEachPropertyThatDiffers() throws IOException {
    assertEquals(List.of(), differences(COLUMNS));
    stored.putAll(Map.of("type", "COPY_ON_WRITE", "recordkey.fields", "id,version", "precombine.field", "ts",
        "partition.fields", "price", "keygenerator.class", "org.apache.hudi.keygen.TimestampBasedKeyGenerator"));
    assertEquals(List.of("table type: stored COPY_ON_WRITE, declared MERGE_ON_READ",
        "record key: stored (id, version), declared (id)", "precombine field: stored none, declared (version)",
        "partition fields: stored (price), declared none", "key generator: stored TIMESTAMP, declared NON_PARTITION"),
        differences(COLUMNS));
  }

  @Test
  void upgradesATableOnlyWhenAllowed() throws IOException {
    stored.put("version", "5");
    assertEquals(List.of("table version: stored 5, declared 6. An upgrade cannot be undone; set the table's `versions`,"
        + " to the old ones to stay or to the new ones to upgrade"), differences(COLUMNS));
    assertEquals(List.of(), differences(COLUMNS, "", true));
  }

  @Test
  void understandsThePropertiesOfHudi1AndRefusesItsTable() throws IOException {
    String newer =
        "table version: stored 9, declared 6. A newer Hudi wrote it; set the table's `versions` to that Hudi's";
    stored.remove("precombine.field");
    stored.putAll(Map.of("version", "9", "ordering.fields", "version", "keygenerator.type", "NON_PARTITION_AVRO"));
    otherProperties = "hoodie.record.merge.mode=EVENT_TIME_ORDERING";
    assertEquals(List.of(newer), differences(COLUMNS, "", true));
    otherProperties = "hoodie.record.merge.mode=COMMIT_TIME_ORDERING";
    assertEquals(List.of(newer, "payload class: stored " + MODEL + "OverwriteWithLatestAvroPayload, declared " + MODEL
        + "EventTimeAvroPayload"), differences(COLUMNS, "", true));
  }

  @Test
  void letsOnlyNullableColumnsBeAddedAtTheEnd() throws IOException {
    commitSchema();
    assertEquals(List.of(), differences(COLUMNS + ", note STRING"));
    assertEquals(List.of("column note: stored none, declared STRING NOT NULL. A new column must be nullable"),
        differences(COLUMNS + ", note STRING NOT NULL"));
    assertEquals(List.of("column order: stored (id, version, price), declared (note, id, version, price). A new column"
        + " must come last"), differences("note STRING, " + COLUMNS));
    assertEquals(List.of("column price: stored DECIMAL(9, 2), declared DECIMAL(9, 3)"),
        differences(COLUMNS.replace("2)", "3)")));
  }

  @Test
  void letsADecimalGrowWhereNoLogFileHasFewerBytes() throws IOException {
    commitSchema();
    assertEquals(List.of("column price: stored DECIMAL(9, 2), declared DECIMAL(10, 2)"),
        differences(COLUMNS.replace("(9,", "(10,")));
    assertEquals(List.of("column price: stored DECIMAL(9, 2), declared DECIMAL(8, 2)"),
        differences(COLUMNS.replace("(9,", "(8,")));
    stored.put("type", "COPY_ON_WRITE");
    assertEquals(List.of(), differences(COLUMNS.replace("(9,", "(30,"), ", 'table.type' = 'COPY_ON_WRITE'", false));
  }

  @Test
  void refusesABulkLoadIntoATableWithCommits() throws IOException {
    commitSchema();
    assertEquals("file://" + folder + " has commits, and a bulk load looks for no stored key, so it would duplicate"
        + " rows. Remove bulkLoad, so that the job upserts, or give the table a new path.",
        assertThrows(IllegalStateException.class,
            () -> differences(COLUMNS, ", 'write.operation' = 'bulk_insert'", false)).getCause().getMessage());
  }
}
