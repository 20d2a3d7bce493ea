package flinkhudi.plan;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Which changes of a column's type a stored row can follow. Types are given as {@link Term#plain} spells them. */
public final class Widening {
  /** Each from its narrowest. */
  private static final List<List<String>> NUMBERS =
      List.of(List.of("TINYINT", "SMALLINT", "INT", "BIGINT"), List.of("FLOAT", "DOUBLE"));
  /** Flink stores a text or bytes alike at any declared length. */
  private static final List<String> ANY_LENGTH =
      List.of("STRING|(VAR)?CHAR\\(\\d+\\)", "BYTES|(VAR)?BINARY\\(\\d+\\)");
  /** One type twice, with a precision that may differ. */
  private static final Pattern PRECISIONS =
      Pattern.compile("(DECIMAL|TIMESTAMP|TIMESTAMP_LTZ)\\((\\d+)(|, \\d+)\\) \\1\\((\\d+)\\3\\)");

  private Widening() {
  }

  /** Whether the type {@code to} holds each value of {@code from} as it is. */
  public static boolean holds(String from, String to) {
    Matcher precisions = PRECISIONS.matcher(from + " " + to);
    return from.equals(to)
        || NUMBERS.stream().anyMatch(types -> types.contains(from) && types.indexOf(from) < types.indexOf(to))
        || ANY_LENGTH.stream().anyMatch(types -> from.matches(types) && to.matches(types))
        || precisions.matches() && Integer.parseInt(precisions.group(2)) < Integer.parseInt(precisions.group(4));
  }
}
