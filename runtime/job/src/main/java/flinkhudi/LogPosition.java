package flinkhudi;

import java.util.Map;

/**
 * A change's place in its database's log, as text that sorts in the log's order. Tables store it. Its parts are in hex:
 * {@code <log>-<file><offset>-<kind>-<time>}. The first counts how often the database has begun another log, as after
 * a failover, which only a key's earlier position can show.
 */
public final class LogPosition {
  private static final int LOG_DIGITS = 6;
  private static final int FILE_DIGITS = 8;
  private static final int OFFSET_DIGITS = 16;
  private static final int TIME_DIGITS = 12;
  private static final int KIND_AT = LOG_DIGITS + FILE_DIGITS + OFFSET_DIGITS + 2;
  private static final int HEX = 16;

  /** At one offset, a change follows a snapshot. */
  private static final char INCREMENTAL = 'i';
  private static final char SNAPSHOT = 'r';
  private static final char STREAMED = 's';
  /** A snapshot reads a table some time after it has noted its position, so its rows seem newer than they are. */
  private static final long SNAPSHOT_LEAD_MILLIS = 3_600_000;

  private LogPosition() {
  }

  /**
   * @param source The scalar fields of Debezium's {@code source}.
   * @param timesSnapshots False for a table of several topics, where a snapshot may be read after later changes.
   */
  public static String of(String op, Map<String, String> source, boolean timesSnapshots) {
    boolean isStreamed = !"r".equals(op);
    if (isStreamed && !source.containsKey("pos") && !source.containsKey("lsn")) {
      throw BadValue.unsettled("has no position in a log of MySQL or PostgreSQL",
          "Have Debezium send its whole \"source\".");
    }
    char kind = isStreamed ? STREAMED : "incremental".equals(source.get("snapshot")) ? INCREMENTAL : SNAPSHOT;
    String file = source.getOrDefault("file", "");
    // The last commit's LSN leads the sequence. It lifts a transaction that was open during a snapshot above that.
    String[] sequence = source.getOrDefault("sequence", "").split("[\"\\[,\\]]+");
    long offset = Math.max(number(source.getOrDefault("pos", source.get("lsn"))),
        sequence.length > 1 ? number(sequence[1]) : 0);
    StringBuilder text = hex(new StringBuilder(), 0, LOG_DIGITS).append('-');
    hex(text, kind == INCREMENTAL ? 0 : number(file.substring(file.lastIndexOf('.') + 1)), FILE_DIGITS);
    hex(text, kind == INCREMENTAL ? 0 : offset, OFFSET_DIGITS).append('-').append(kind).append('-');
    return hex(text, isStreamed || timesSnapshots ? number(source.get("ts_ms")) : 0, TIME_DIGITS).toString();
  }

  private static long number(String text) {
    try {
      return text == null || text.isEmpty() || "null".equals(text) ? 0 : Math.max(0, Long.parseLong(text));
    } catch (NumberFormatException e) {
      throw new BadValue("has a position or a time in its \"source\" that is no whole number");
    }
  }

  private static StringBuilder hex(StringBuilder text, long value, int digits) {
    String own = Long.toHexString(value);
    return text.append("0".repeat(Math.max(0, digits - own.length()))).append(own);
  }

  /** The position that a change has for a key whose newest is {@code stored}. It is lower only for a repeated one. */
  public static String after(String stored, String arrived) {
    // A backfill may have stored other text.
    if (!isPosition(stored) || !isPosition(arrived)) {
      return arrived;
    }
    String inSameLog = stored.substring(0, LOG_DIGITS) + arrived.substring(LOG_DIGITS);
    if (inSameLog.compareTo(stored) >= 0) {
      return inSameLog;
    } else if (arrived.charAt(KIND_AT) == INCREMENTAL) {
      // It has no position, and Debezium sends it in its turn.
      return stored;
    }
    long lead = timeOf(arrived) - timeOf(stored);
    boolean isNewer = arrived.charAt(KIND_AT) == SNAPSHOT
        ? lead > SNAPSHOT_LEAD_MILLIS : lead > 0 || stored.charAt(KIND_AT) != STREAMED;
    long log = Long.parseLong(stored.substring(0, LOG_DIGITS), HEX);
    return isNewer ? hex(new StringBuilder(), log + 1, LOG_DIGITS) + arrived.substring(LOG_DIGITS) : inSameLog;
  }

  private static boolean isPosition(String text) {
    return text.length() == KIND_AT + 2 + TIME_DIGITS && text.charAt(LOG_DIGITS) == '-'
        && text.charAt(KIND_AT + 1) == '-';
  }

  private static long timeOf(String position) {
    return Long.parseLong(position.substring(KIND_AT + 2), HEX);
  }
}
