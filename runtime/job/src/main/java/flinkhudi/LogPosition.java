package flinkhudi;

import flinkhudi.EventSource.Part;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Pattern;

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
  private static final byte[] DIGITS = "0123456789abcdef".getBytes(StandardCharsets.ISO_8859_1);
  private static final byte[] BLANK = String.join("-", "0".repeat(LOG_DIGITS), "0".repeat(FILE_DIGITS + OFFSET_DIGITS),
      "?", "0".repeat(TIME_DIGITS)).getBytes(StandardCharsets.ISO_8859_1);
  private static final Pattern SIGNS = Pattern.compile("[\"\\[,\\]]+");

  /** At one offset, a change follows a snapshot. */
  private static final char INCREMENTAL = 'i';
  private static final char SNAPSHOT = 'r';
  private static final char STREAMED = 's';
  /** A snapshot reads a table some time after it has noted its position, so its rows seem newer than they are. */
  private static final long SNAPSHOT_LEAD_MILLIS = 3_600_000;

  private LogPosition() {
  }

  /** @param timesSnapshots False for a table of several topics, where a snapshot may be read after later changes. */
  public static String of(String op, EventSource source, boolean timesSnapshots) {
    boolean isStreamed = !"r".equals(op);
    if (isStreamed && source.get(Part.POS) == null && source.get(Part.LSN) == null) {
      throw BadValue.unsettled("has no position in a log of MySQL or PostgreSQL",
          "Have Debezium send its whole \"source\".");
    }
    char kind = isStreamed ? STREAMED : "incremental".equals(source.get(Part.SNAPSHOT)) ? INCREMENTAL : SNAPSHOT;
    byte[] text = BLANK.clone();
    text[KIND_AT] = (byte) kind;
    long offset = offsetOf(source);
    if (kind != INCREMENTAL) {
      String file = Objects.toString(source.get(Part.FILE), "");
      hex(text, KIND_AT - 1 - OFFSET_DIGITS, FILE_DIGITS, number(file.substring(file.lastIndexOf('.') + 1)));
      hex(text, KIND_AT - 1, OFFSET_DIGITS, offset);
    }
    hex(text, text.length, TIME_DIGITS, isStreamed || timesSnapshots ? number(source.get(Part.TS_MS)) : 0);
    return new String(text, StandardCharsets.ISO_8859_1);
  }

  private static long offsetOf(EventSource source) {
    // The last commit's LSN leads the sequence. It lifts a transaction that was open during a snapshot above that.
    String[] sequence = source.get(Part.SEQUENCE) == null ? new String[0] : SIGNS.split(source.get(Part.SEQUENCE), 3);
    return Math.max(number(source.get(source.get(Part.POS) == null ? Part.LSN : Part.POS)),
        sequence.length > 1 ? number(sequence[1]) : 0);
  }

  private static long number(String text) {
    try {
      return text == null || text.isEmpty() || "null".equals(text) ? 0 : Math.max(0, Long.parseLong(text));
    } catch (NumberFormatException e) {
      throw new BadValue("has a position or a time in its \"source\" that is no whole number");
    }
  }

  /** Writes it over the zeros before {@code end}. */
  private static void hex(byte[] text, int end, int digits, long value) {
    long left = value;
    for (int at = end - 1; left != 0; at--, left /= HEX) {
      if (at < end - digits) {
        throw new BadValue("has a file's number or a time in its \"source\" that is out of range");
      }
      text[at] = DIGITS[(int) (left % HEX)];
    }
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
    return isNewer ? String.format("%0" + LOG_DIGITS + "x", log + 1) + arrived.substring(LOG_DIGITS) : inSameLog;
  }

  private static boolean isPosition(String text) {
    return text.length() == KIND_AT + 2 + TIME_DIGITS && text.charAt(LOG_DIGITS) == '-'
        && text.charAt(KIND_AT + 1) == '-';
  }

  private static long timeOf(String position) {
    return Long.parseLong(position.substring(KIND_AT + 2), HEX);
  }
}
