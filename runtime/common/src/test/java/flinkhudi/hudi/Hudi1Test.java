package flinkhudi.hudi;

import static flinkhudi.hudi.HudiRelease.HUDI;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import flinkhudi.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.commons.lang3.reflect.ConstructorUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hudi.common.engine.HoodieEngineContext;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Hudi 1.2 through its interface. The POM runs the tests with this tag on that release's bundle for Spark. */
@Tag("hudi-1")
class Hudi1Test {
  private static final String FIRST = "20240101000000999";

  @TempDir
  Path root;

  private TableFolder table() throws IOException {
    return new TableFolder(root).write("hoodie.properties", "hoodie.table.name=t", "hoodie.table.version=9",
        "hoodie.table.type=COPY_ON_WRITE", "hoodie.timeline.layout.version=2", "hoodie.timeline.path=timeline");
  }

  /** Hudi 1.x keeps its timeline in Avro's files. */
  private void writeInstant(String name, SpecificRecordBase content) throws IOException {
    Path file = Files.createDirectories(root.resolve(".hoodie/timeline")).resolve(name);
    try (DataFileWriter<SpecificRecordBase> out = new DataFileWriter<>(new SpecificDatumWriter<>())) {
      out.create(content.getSchema(), file.toFile()).append(content);
    }
  }

  private static SpecificRecordBase model(String name, Map<String, Object> fields) throws Exception {
    SpecificRecordBase record =
        (SpecificRecordBase) Class.forName("org.apache.hudi.avro.model." + name).getConstructor().newInstance();
    fields.forEach(record::put);
    return record;
  }

  @Test
  void readsATable() throws Exception {
    writeInstant(FIRST + "_20240101000005000.commit", model("HoodieCommitMetadata", Map.of("operationType", "UPSERT",
        "partitionToWriteStats", Map.of(), "compacted", false, "extraMetadata", Map.of("schema", TableFolder.SCHEMA))));
    HoodieTableMetaClient table = table().open();
    HoodieInstant instant = table.getCommitsTimeline().lastInstant().get();

    assertEquals("Hudi1", HUDI.getClass().getSimpleName());
    assertEquals(FIRST, HUDI.timeOf(instant));
    assertEquals("20240101000005000", HUDI.readPositionOf(instant));
    assertEquals(Json.parse(TableFolder.SCHEMA).get("fields"), Json.parse(HUDI.schemaOf(table)).get("fields"));
    assertFalse(InstantTimes.isMisread(FIRST));
  }

  @Test
  void readsARollback() throws Exception {
    writeInstant("20240102000000000_20240102000001000.rollback", model("HoodieRollbackMetadata", Map.of(
        "startRollbackTime", "20240102000000000", "commitsRollback", List.of(FIRST), "partitionMetadata", Map.of(),
        "instantsRollback", List.of(), "version", 1)));
    HoodieTimeline timeline = table().open().getActiveTimeline();
    assertEquals(List.of(FIRST), HUDI.readRollback(timeline, timeline.lastInstant().get()).getCommitsRollback());
  }

  @Test
  void reachesAnEnginesOwnHadoopSettings() throws Exception {
    Configuration given = new Configuration(false);
    given.set("given", "1");
    HoodieEngineContext engine = (HoodieEngineContext) ConstructorUtils.invokeConstructor(
        Class.forName("org.apache.hudi.common.engine.HoodieLocalEngineContext"), HUDI.storageSettingsOf(given));
    HUDI.hadoopSettingsOf(engine).set("added", "2");
    assertEquals("1", HUDI.hadoopSettingsOf(engine).get("given"));
    assertEquals("2", HUDI.hadoopSettingsOf(engine).get("added"));
  }
}
