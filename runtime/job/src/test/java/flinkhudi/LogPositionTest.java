package flinkhudi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Which of a key's records wins, by their places in the log. */
class LogPositionTest {
  private static final long HOUR = 3_600_000;

  private static String of(String op, Map<String, String> fields, boolean timesSnapshots) {
    EventSource source = new EventSource();
    fields.forEach((name, value) -> source.set(EventSource.FIELDS.indexOf(name), value));
    return LogPosition.of(op, source, timesSnapshots);
  }

  private static String mysql(String op, String file, long offset, long time) {
    return of(op, Map.of("file", "binlog." + file, "pos", "" + offset, "ts_ms", "" + time), true);
  }

  private static String postgres(String op, String lastCommit, long lsn, long time) {
    return of(op,
        Map.of("lsn", "" + lsn, "sequence", "[" + lastCommit + ",\"" + lsn + "\"]", "ts_ms", "" + time), true);
  }

  /** Which of a key's changes stands when they arrive in this order. */
  private static int winner(String... arrivals) {
    String stored = arrivals[0];
    int winner = 0;
    for (int at = 1; at < arrivals.length; at++) {
      String placed = LogPosition.after(stored, arrivals[at]);
      if (placed.compareTo(stored) >= 0) {
        stored = placed;
        winner = at;
      }
    }
    return winner;
  }

  @Test
  void tablesStoreThisForm() {
    assertEquals("000000-0000000c00000000000004d2-s-0000000003e8", mysql("u", "000012", 1234, 1000));
  }

  @Test
  void theLogDecidesAndNotTheClock() {
    assertEquals(1, winner(mysql("c", "999999", 900, 5000), mysql("u", "1000000", 4, 4000)));
    assertEquals(0, winner(mysql("u", "000001", 900, 5000), mysql("c", "000001", 800, 5000)));
  }

  @Test
  void aSnapshotIsBelowTheChangesThatFollowIt() {
    String snapshot = postgres("r", "null", 500, 9000);
    // Both were open during the snapshot, and committed before it read this table.
    for (String change : List.of(postgres("u", "null", 400, 8000), postgres("u", "\"600\"", 400, 8000))) {
      assertEquals(1, winner(snapshot, change));
    }
    assertEquals(0, winner(postgres("u", "\"600\"", 400, 8000), snapshot));
    assertEquals(0, winner(mysql("u", "1", 500, 8000), mysql("r", "1", 500, 9000)));
  }

  @Test
  void aLaterSnapshotIsAboveTheChangesBeforeIt() {
    assertEquals(1, winner(mysql("u", "1", 500, 1000), mysql("r", "1", 600, 2000)));
    String incremental = of("r", Map.of("snapshot", "incremental"), true);
    assertEquals(1, winner(mysql("u", "1", 500, 1000), incremental));
    assertEquals(2, winner(mysql("u", "1", 500, 1000), incremental, mysql("u", "1", 501, 1000)));
  }

  @Test
  void anotherServersLogTakesOver() {
    String old = mysql("u", "000900", 500, 1000);
    assertEquals(2, winner(old, mysql("u", "000001", 4, 9000), mysql("u", "000001", 8, 8000)));
    assertEquals(1, winner(old, mysql("r", "000001", 4, 2 * HOUR)));
    // The topic is read again from its start.
    assertEquals(3, winner(old, mysql("u", "000001", 4, 9000), old, mysql("u", "000001", 4, 9000)));
  }

  @Test
  void amongSeveralTopicsALongSnapshotStaysBelow() {
    assertEquals(0, winner(postgres("u", "null", 600, 1000),
        of("r", Map.of("lsn", "500", "ts_ms", "" + 2 * HOUR), false)));
  }

  @Test
  void aChangeWithNoPositionStopsTheJob() {
    assertFalse(assertThrows(BadValue.class, () -> of("u", Map.of(), true)).isSkippable());
  }
}
