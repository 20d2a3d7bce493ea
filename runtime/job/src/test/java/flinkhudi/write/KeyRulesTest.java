package flinkhudi.write;

import static org.apache.flink.types.RowKind.DELETE;
import static org.apache.flink.types.RowKind.INSERT;
import static org.apache.flink.types.RowKind.UPDATE_AFTER;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import flinkhudi.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.table.data.RowData;
import org.apache.flink.types.RowKind;
import org.apache.flink.util.StringUtils;
import org.junit.jupiter.api.Test;

/** What Hudi is told of one key's changes. A row is (id, version, day, a, b), partitioned by day. */
class KeyRulesTest {
  private final RowCheck check =
      Tables.check("id INT, version INT, `day` STRING, a STRING, b STRING", "id", "day", Map.of());
  private final KeyState.Codec codec = new KeyState.Codec(check.columns, 1);
  private final List<String> written = new ArrayList<>();
  private KeyRules rules = rules("");
  private byte[] saved;

  private KeyRules rules(String more) {
    return new KeyRules(check, Json.parse("{\"precombine\": \"version\"" + more + "}"), false);
  }

  private void write(RowData row, String fileId) {
    written.add(Stream.of(check.columns.get(row, new int[] {1, 2, 3, 4})).map(value -> value == null ? "-" : "" + value)
        .collect(Collectors.joining(" ", row.getRowKind().shortString() + " ", "")).replace(" - -", ""));
  }

  private void take(RowKind kind, int version, String day, String first, String second) throws Exception {
    KeyState state = codec.decode(saved);
    rules.take(state, Tables.row(kind, 1, version, day, first, second), this::write);
    saved = codec.encode(state);
  }

  private void take(RowKind kind, int version, String day) throws Exception {
    take(kind, version, day, null, null);
  }

  /** All that was written since the last checkpoint. */
  private List<String> checkpoint() throws Exception {
    KeyState state = codec.decode(saved);
    if (KeyRules.isWaiting(state)) {
      rules.release(state, this::write, row -> row.getString(2));
    }
    saved = codec.encode(state);
    List<String> batch = List.copyOf(written);
    written.clear();
    return batch;
  }

  @Test
  void dropsAVersionThatHasLostEvenInAnotherPartition() throws Exception {
    take(INSERT, 5, "mon");
    take(INSERT, 4, "tue");
    take(DELETE, 4, "mon");
    take(INSERT, 5, "mon");
    assertEquals(List.of("+I 5 mon", "+I 5 mon"), checkpoint());
  }

  @Test
  void deletesAMovedRowWhereItWasAndOnlyOnce() throws Exception {
    take(INSERT, 1, "mon");
    take(UPDATE_AFTER, 2, "tue");
    take(UPDATE_AFTER, 3, "wed");
    assertEquals(List.of("+I 1 mon", "-D 1 mon", "+I 3 wed"), checkpoint());
  }

  @Test
  void writesNoDeleteThatALaterRowOfTheBatchUndoes() throws Exception {
    take(INSERT, 1, "mon");
    take(DELETE, 1, "mon");
    take(INSERT, 2, "mon");
    assertEquals(List.of("+I 1 mon", "+I 2 mon"), checkpoint());
  }

  @Test
  void givesADeleteWithOnlyAKeyTheStoredPartitionAndVersion() throws Exception {
    take(INSERT, 7, "mon");
    take(DELETE, 0, "");
    assertEquals(List.of("+I 7 mon", "-D 7 mon"), checkpoint());
  }

  @Test
  void letsAnOlderRowFollowADeleteUnlessDeletesAreRemembered() throws Exception {
    take(INSERT, 5, "mon");
    take(DELETE, 6, "mon");
    checkpoint();
    rules = rules(", \"remembersDeletes\": true");
    take(INSERT, 5, "mon");
    assertEquals(List.of(), checkpoint());
    rules = rules("");
    take(INSERT, 5, "mon");
    assertEquals(List.of("+I 5 mon"), checkpoint());
  }

  @Test
  void letsALaggingStreamFillOnlyTheColumnsThatNoNewerRowHas() throws Exception {
    rules = rules(", \"partial\": true");
    take(INSERT, 9, "mon", "new", null);
    take(INSERT, 3, "mon", "old", "late");
    assertEquals(List.of("+I 9 mon new -", "+I 9 mon - late"), checkpoint());
  }

  /** Savepoints hold these bytes. */
  @Test
  void keepsTheFormOfItsState() throws Exception {
    take(INSERT, 5, "m");
    assertEquals("01" + "0100000005" + "00000001" + "01000000016d" + "0100000005" + "0000" + "0000" + "0000",
        StringUtils.byteToHexString(saved));
    assertEquals("A newer pulumi-flink-hudi wrote this job's state. Upgrade the package.",
        assertThrows(IOException.class, () -> codec.decode(new byte[] {2})).getMessage());
  }
}
