package flinkhudi.hudi;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The end of a timeline, in either release's file names. */
class LastWritesTest {
  @TempDir
  Path root;

  private LastWrites of(String... files) throws IOException {
    TableFolder table = new TableFolder(root);
    for (String file : files) {
      table.write(file);
    }
    return new LastWrites(table.path(), new Configuration());
  }

  @Test
  void findsNothingInANewTable() throws IOException {
    assertEquals("", of().committed());
    assertEquals(List.of(), of().unfinished());
  }

  @Test
  void takesNeitherACompactionNorACleanForAWrite() throws IOException {
    assertEquals("11",
        of("10.deltacommit", "11.replacecommit", "12.compaction.requested", "12.commit", "13.clean").committed());
  }

  @Test
  void goesByTheRequestedTimeInHudi1() throws IOException {
    assertEquals("11", of("timeline/10_19.deltacommit", "timeline/11_12.deltacommit").committed());
  }

  @Test
  void countsOnlyLaterWritesThatHaveFiles() throws IOException {
    assertEquals(List.of("12", "14"), of("10.deltacommit.requested", ".temp/10/marker", "11.deltacommit",
        "14.deltacommit.requested", ".temp/14/marker", "13.deltacommit.requested",
        "12.deltacommit.requested", ".temp/12/marker").unfinished());
  }
}
