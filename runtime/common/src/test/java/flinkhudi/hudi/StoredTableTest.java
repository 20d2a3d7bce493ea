package flinkhudi.hudi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import flinkhudi.Refusal;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reading hoodie.properties without Hudi. */
class StoredTableTest {
  @TempDir
  Path root;

  private StoredTable read() throws IOException {
    return StoredTable.read(new TableFolder(root).path(), new Configuration());
  }

  @Test
  void findsNoTableWhereNothingWasCommitted() throws IOException {
    assertNull(read());
    new TableFolder(root).write(".aux/marker");
    assertNull(read());
  }

  @Test
  void readsAnyVersion() throws IOException {
    new TableFolder(root).write("hoodie.properties", "hoodie.table.version=42", "hoodie.table.metadata.partitions=");
    assertEquals("42", read().get("hoodie.table.version"));
    assertFalse(read().hasMetadataTable());
  }

  @Test
  void takesTheBackupWhileAWriterReplacesTheFile() throws IOException {
    new TableFolder(root).write("hoodie.properties", "hoodie.table.na")
        .write("hoodie.properties.backup", "hoodie.table.version=6", "hoodie.table.metadata.partitions=files");
    assertEquals("6", read().get("hoodie.table.version"));
    assertTrue(read().hasMetadataTable());
  }

  @Test
  void refusesATimelineWithNoProperties() throws IOException {
    new TableFolder(root).write("timeline/20240101000000000_20240101000001000.commit");
    assertEquals("file:" + root + "/.hoodie has a timeline but no readable hoodie.properties. Restore that file.",
        assertThrows(Refusal.class, this::read).getMessage());
  }
}
