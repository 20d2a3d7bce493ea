package flinkhudi.decode;

import flinkhudi.BadValue;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;

/** What dates, times and timestamps share: they come as ISO-8601 or SQL text, or as a count of some unit. */
abstract class Temporal extends Scalar {
  /** A date, a time or both, and then an offset. GoldenGate puts a colon between the two. */
  private static final Pattern TEXT = Pattern.compile(
      "(?:(\\d{4})-(\\d\\d)-(\\d\\d))?(?:(?:^|(?!^)[Tt :])(\\d\\d):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d*))?)?)?"
          + "(?: ?([Zz]|UTC|[+-]\\d\\d(?::?\\d\\d){0,2})(?:\\[[\\w/+-]+])?)?");
  private static final char[] USUAL = "0000-00-00 00:00:00.000000000".toCharArray();
  private static final int NANO_DIGITS = 9;
  private static final int FRACTION_AT = USUAL.length - NANO_DIGITS;
  /** By a digit's place from the right, of nine. */
  private static final int[] NANOS_OF_DIGIT = IntStream.iterate(1, one -> one * 10).limit(NANO_DIGITS + 1).toArray();

  final Decoding decoding;
  /** Null where none is stated. */
  final ChronoUnit statedUnit;
  private final String column;
  /** The nanoseconds in the type's last digit. */
  private final int step;
  private final Matcher matcher = TEXT.matcher("");

  Temporal(LogicalType type, int digits, Decoding decoding, String column) {
    super(type);
    this.decoding = decoding;
    this.column = column;
    statedUnit = decoding.unitOf(column, type.is(LogicalTypeFamily.TIMESTAMP));
    step = NANOS_OF_DIGIT[NANO_DIGITS - digits];
  }

  /** Each part is null if the text lacks it. */
  abstract Object ofParts(LocalDate date, LocalTime time, ZoneOffset offset);

  abstract Object ofCount(Duration count, Meaning meaning);

  /** The unit in which Debezium gives the declared type. Throws where it has two that both fit the value. */
  abstract ChronoUnit debeziumUnit(BigDecimal value, Meaning meaning);

  @Override
  final Object text(String text, Meaning meaning) {
    try {
      return isUsual(text) ? usual(text) : unusual(text, meaning);
    } catch (DateTimeException e) {
      throw unfit("a date or a time that does not exist");
    }
  }

  /** Most timestamps have this one form, which is read several times as fast without the pattern. */
  private static boolean isUsual(String text) {
    int end = text.length() - (text.endsWith("Z") ? 1 : 0);
    for (int at = 0; at < end && at < USUAL.length; at++) {
      char found = text.charAt(at);
      char wanted = USUAL[at];
      if (wanted == '0' ? found < '0' || found > '9' : found != wanted && (wanted != ' ' || found != 'T')) {
        return false;
      }
    }
    return end >= FRACTION_AT - 1 && end <= USUAL.length && text.charAt(0) != '0';
  }

  private Object usual(String text) {
    boolean isUtc = text.endsWith("Z");
    int end = text.length() - (isUtc ? 1 : 0);
    return ofParts(LocalDate.of(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10)),
        LocalTime.of(digits(text, 11, 13), digits(text, 14, 16), digits(text, 17, 19),
            digits(text, FRACTION_AT, end) * NANOS_OF_DIGIT[USUAL.length - Math.max(FRACTION_AT, end)]),
        isUtc ? ZoneOffset.UTC : null);
  }

  private static int digits(String text, int from, int to) {
    int number = 0;
    for (int at = from; at < to; at++) {
      number = number * 10 + text.charAt(at) - '0';
    }
    return number;
  }

  private Object unusual(String text, Meaning meaning) {
    if (!matcher.reset(text.strip()).matches()) {
      BigDecimal number = numberIn(text);
      if (number == null) {
        throw unfit("text that is neither ISO-8601 nor yyyy-MM-dd HH:mm:ss");
      }
      return decimal(number, meaning);
    }
    if (text.startsWith("0000-00-00")) {
      if (!decoding.nullsZeroDates) {
        throw new BadValue("holds MySQL's zero date", "To read that as NULL, set decoding.zeroDates to \"null\".");
      }
      return null;
    }
    return ofParts(matcher.start(1) < 0 ? null : LocalDate.of(part(1), part(2), part(3)),
        matcher.start(4) < 0 ? null : LocalTime.of(part(4), part(5), part(6), nanos(matcher.group(7))),
        offset(matcher.group(8)));
  }

  private int part(int group) {
    return matcher.start(group) < 0 ? 0 : Integer.parseInt(matcher.group(group));
  }

  private int nanos(String digits) {
    int nanos = 0;
    for (int at = 0; digits != null && at < Math.max(NANO_DIGITS, digits.length()); at++) {
      int digit = at < digits.length() ? digits.charAt(at) - '0' : 0;
      if (at < NANO_DIGITS) {
        nanos = nanos * 10 + digit;
      } else if (digit != 0) {
        requireRounding();
      }
    }
    return nanos;
  }

  private static ZoneOffset offset(String text) {
    if (text == null) {
      return null;
    }
    return Character.isLetter(text.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(text);
  }

  @Override
  final Object decimal(BigDecimal value, Meaning meaning) {
    ChronoUnit unit = meaning.unit == null ? statedUnit : meaning.unit;
    if (unit == null && !meaning.followsDeclaration()) {
      throw new BadValue("is declared " + type + ", and holds a number with no unit", stateUnit());
    }
    try {
      Duration one = (unit == null ? debeziumUnit(value, meaning) : unit).getDuration();
      return ofCount(value.scale() == 0 && value.precision() < 19 ? times(one, value.longValue()) : times(one, value),
          meaning);
    } catch (ArithmeticException | DateTimeException e) {
      throw new BadValue("is declared " + type + ", and holds a number out of its range",
          meaning.unit == null ? stateUnit() : "");
    }
  }

  private static Duration times(Duration one, long count) {
    if (one.getNano() == 0) {
      return Duration.ofSeconds(Math.multiplyExact(count, one.getSeconds()));
    }
    long perSecond = 1_000_000_000 / one.getNano();
    return Duration.ofSeconds(count / perSecond, count % perSecond * one.getNano());
  }

  private Duration times(Duration one, BigDecimal count) {
    BigDecimal exact = count.multiply(BigDecimal.valueOf(one.toNanos(), NANO_DIGITS));
    BigDecimal cut = exact.setScale(NANO_DIGITS, RoundingMode.FLOOR);
    if (cut.compareTo(exact) != 0) {
      requireRounding();
    }
    return Duration.ofSeconds(cut.toBigInteger().longValueExact(),
        cut.remainder(BigDecimal.ONE).movePointRight(NANO_DIGITS).longValue());
  }

  final String stateUnit() {
    return "Give its unit in decoding.epochUnit, as { \"" + column + "\": \"ms\" }, or d, s, us or ns.";
  }

  /** The nanoseconds that the type keeps. A time is rounded down, so that it stays in its second. */
  final int kept(int nanos) {
    if (nanos % step != 0) {
      requireRounding();
    }
    return nanos - nanos % step;
  }

  private void requireRounding() {
    if (!decoding.roundsDigits) {
      throw new BadValue("is declared " + type + ", and holds more digits of a second", Numbers.OR_ROUND);
    }
  }
}
