package flinkhudi.hudi;

import static flinkhudi.hudi.HudiRelease.HUDI;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import flinkhudi.Json;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.hudi.common.model.HoodieCommitMetadata;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Hudi 0.14 through its interface. */
class Hudi0Test {
  @Test
  void readsATable(@TempDir Path root) throws IOException {
    HoodieCommitMetadata commit = new HoodieCommitMetadata();
    commit.addMetadata("schema", TableFolder.SCHEMA);
    HoodieTableMetaClient table = new TableFolder(root)
        .write("hoodie.properties", "hoodie.table.name=t", "hoodie.table.checksum=498511606", "hoodie.table.version=6",
            "hoodie.timeline.layout.version=1")
        .write("20240101000000000.commit", commit.toJsonString()).open();
    HoodieInstant instant = table.getCommitsTimeline().lastInstant().get();

    assertEquals(Hudi0.class, HUDI.getClass());
    assertTrue(Files.exists(root.resolve(".hoodie").resolve("20240101000000000.commit")));
    assertEquals("20240101000000000", HUDI.timeOf(instant));
    assertEquals("20240101000000000", HUDI.readPositionOf(instant));
    assertEquals(Json.parse(TableFolder.SCHEMA).get("fields"), Json.parse(HUDI.schemaOf(table)).get("fields"));
  }

  @Test
  void readsTheOrderingColumn() {
    assertEquals("seen", HUDI.orderingFieldsOf(Configuration.fromMap(Map.of("precombine.field", "seen"))));
  }

  /** A pod on Spark has none of Flink's classes, and neither of Hudi's classes for Flink. */
  @Test
  void linksWithoutFlink() throws Exception {
    assertEquals("Hudi0", linkedWithout("org\\.apache\\.(flink\\..*|hudi\\.(sink\\..*|.*Flink.*))", "Hudi0"));
  }

  /** So no class that Hudi 1.x has moved or dropped can keep it from loading there. */
  @Test
  void theClassForHudi1LinksWithNoLibrary() throws Exception {
    assertEquals("Hudi1", linkedWithout("org\\.apache\\..*", "Hudi1"));
  }

  private static String linkedWithout(String hidden, String name) throws Exception {
    ClassLoader others = new ClassLoader(Hudi0Test.class.getClassLoader()) {
      @Override
      protected Class<?> loadClass(String wanted, boolean resolve) throws ClassNotFoundException {
        if (wanted.matches(hidden) || wanted.startsWith("flinkhudi.")) {
          throw new ClassNotFoundException(wanted);
        }
        return super.loadClass(wanted, resolve);
      }
    };
    URL classes = HudiRelease.class.getProtectionDomain().getCodeSource().getLocation();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes}, others)) {
      return Class.forName("flinkhudi.hudi." + name, true, loader).getSimpleName();
    }
  }
}
