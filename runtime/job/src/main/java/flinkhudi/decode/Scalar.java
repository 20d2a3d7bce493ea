package flinkhudi.decode;

import flinkhudi.BadValue;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Base64;
import org.apache.flink.table.types.logical.LogicalType;

/** Makes a column's value of whatever a format holds, exactly or not at all. Every format goes through these. */
abstract class Scalar {
  /** More than any type holds, and few enough that no arithmetic on such a number takes long. */
  private static final int MAX_DIGITS = 1100;

  final String type;

  Scalar(LogicalType type) {
    this.type = type.copy(true).asSummaryString().replace("TIME(0)", "TIME");
  }

  abstract Object text(String text, Meaning meaning);

  Object integer(long value, Meaning meaning) {
    return decimal(BigDecimal.valueOf(value), meaning);
  }

  /** A number as it is written. */
  Object number(String literal, Meaning meaning) {
    return decimal(parse(literal), meaning);
  }

  Object decimal(BigDecimal value, Meaning meaning) {
    throw unfit("a number");
  }

  Object floating(double value, Meaning meaning) {
    return number(Double.toString(value), meaning);
  }

  Object bool(boolean value) {
    throw unfit("a boolean");
  }

  Object bytes(byte[] value) {
    throw unfit("bytes");
  }

  final BadValue unfit(String what) {
    return new BadValue("is declared " + type + ", and holds " + what);
  }

  final BigDecimal parse(String text) {
    BigDecimal value = numberIn(text);
    if (value == null) {
      throw unfit("text that is no number, or a number out of range");
    }
    return value;
  }

  /** Null for anything else. */
  static BigDecimal numberIn(String text) {
    try {
      BigDecimal value = text.length() > MAX_DIGITS ? null : new BigDecimal(text.strip());
      return value != null && Math.abs((long) value.scale()) <= MAX_DIGITS ? value : null;
    } catch (NumberFormatException e) {
      return null;
    }
  }

  /** Null for anything else. */
  static byte[] base64In(String text) {
    try {
      return Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  static BigDecimal unscaled(byte[] bytes, int scale) {
    if (bytes == null || bytes.length == 0 || Math.abs((long) scale) > MAX_DIGITS) {
      throw new BadValue("holds no decimal as Kafka Connect and Avro encode one");
    }
    return new BigDecimal(new BigInteger(bytes), scale);
  }
}
