package flinkhudi.decode;

import flinkhudi.BadValue;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Set;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeRoot;

/** The numeric types. */
final class Numbers {
  static final String OR_ROUND = "Declare a type that has them, or set decoding.extraDigits to \"round\".";

  private Numbers() {
  }

  /** TINYINT to BIGINT. */
  static final class Whole extends Scalar {
    private final LogicalTypeRoot root;

    Whole(LogicalType type) {
      super(type);
      root = type.getTypeRoot();
    }

    @Override
    Object text(String text, Meaning meaning) {
      return number(text, meaning);
    }

    @Override
    Object integer(long value, Meaning meaning) {
      Number narrowed = narrowed(value);
      if (narrowed.longValue() != value) {
        throw unfit("a number out of its range");
      }
      return narrowed;
    }

    private Number narrowed(long value) {
      switch (root) {
        case TINYINT:
          return (byte) value;
        case SMALLINT:
          return (short) value;
        case INTEGER:
          return (int) value;
        default:
          return value;
      }
    }

    @Override
    Object decimal(BigDecimal value, Meaning meaning) {
      try {
        return integer(value.longValueExact(), meaning);
      } catch (ArithmeticException e) {
        throw unfit(value.stripTrailingZeros().scale() > 0 ? "a fraction" : "a number out of its range");
      }
    }
  }

  /** DECIMAL. */
  static final class Fixed extends Scalar {
    private final int precision;
    private final int scale;
    private final Decoding decoding;

    Fixed(DecimalType type, Decoding decoding) {
      super(type);
      precision = type.getPrecision();
      scale = type.getScale();
      this.decoding = decoding;
    }

    @Override
    Object text(String text, Meaning meaning) {
      boolean encoded = decoding.decimals.isEmpty()
          ? meaning.followsDeclaration() && isBase64(text)
          : meaning != Meaning.TEXT && "base64".equals(decoding.decimals);
      return encoded ? bytes(base64In(text)) : number(text, meaning);
    }

    /** Kafka Connect pads its base64, so only a multiple of four characters can be both that and a number. */
    private static boolean isBase64(String text) {
      if (text.length() % 4 != 0 || text.indexOf('.') >= 0 || text.indexOf('-') >= 0) {
        return false;
      }
      if (!text.endsWith("=") && text.matches("\\+?\\d+([eE]\\+?\\d+)?")) {
        throw BadValue.unsettled("holds text that reads both as a number and as Debezium's base64",
            "Set decoding.decimals to \"base64\", Debezium's default, or to \"text\".");
      }
      return true;
    }

    @Override
    Object bytes(byte[] value) {
      return decimal(unscaled(value, scale), Meaning.LITERAL);
    }

    @Override
    Object decimal(BigDecimal value, Meaning meaning) {
      BigDecimal scaled = value.setScale(scale, RoundingMode.HALF_UP);
      if (!decoding.roundsDigits && value.scale() > scale && scaled.compareTo(value) != 0) {
        throw new BadValue("is declared " + type + ", and holds more decimal places", OR_ROUND);
      }
      DecimalData result = DecimalData.fromBigDecimal(scaled, precision, scale);
      if (result == null) {
        throw unfit("a number out of its range");
      }
      return result;
    }
  }

  /** FLOAT and DOUBLE. No binary number is 0.1, so one counts as exact if it gives back all the digits that came. */
  static final class Floating extends Scalar {
    private static final Set<String> SPECIAL = Set.of("NaN", "Infinity", "+Infinity", "-Infinity");
    /** A double holds every whole number of this many digits. */
    private static final int EXACT_DIGITS = 15;

    private final boolean single;
    private final boolean rounds;

    Floating(LogicalType type, Decoding decoding) {
      super(type);
      single = type.is(LogicalTypeRoot.FLOAT);
      rounds = decoding.roundsDigits;
    }

    @Override
    Object text(String text, Meaning meaning) {
      return number(text, meaning);
    }

    @Override
    Object number(String literal, Meaning meaning) {
      if (SPECIAL.contains(literal)) {
        return boxed(Double.parseDouble(literal));
      }
      BigDecimal written = parse(literal);
      if (!single && written.signum() != 0 && written.precision() <= EXACT_DIGITS) {
        // Unlike parsing, this takes one division for most such numbers.
        return checked(written.doubleValue(), written);
      }
      // Only the text has the sign of a zero.
      return checked(single ? Float.parseFloat(literal.strip()) : Double.parseDouble(literal.strip()), written);
    }

    @Override
    Object decimal(BigDecimal value, Meaning meaning) {
      return checked(single ? value.floatValue() : value.doubleValue(), value);
    }

    @Override
    Object floating(double value, Meaning meaning) {
      return !single || (float) value == value ? boxed(value) : super.floating(value, meaning);
    }

    private Object checked(double value, BigDecimal written) {
      if (Double.isInfinite(value)) {
        throw unfit("a number out of its range");
      }
      if (!rounds && !surelyKeeps(value, written)) {
        BigDecimal error = new BigDecimal(value).subtract(written).abs();
        if (error.compareTo(written.stripTrailingZeros().ulp()) >= 0) {
          throw new BadValue("is declared " + type + ", and holds more digits than that keeps", OR_ROUND);
        }
      }
      return boxed(value);
    }

    /** A double is printed with up to 17 digits, but a whole number of more than 15 may not be one. */
    private boolean surelyKeeps(double value, BigDecimal written) {
      int digits = written.scale() == 0 ? EXACT_DIGITS : 17;
      return written.signum() == 0 || Math.abs(value) >= (single ? Float.MIN_NORMAL : Double.MIN_NORMAL)
          && written.precision() <= (single ? 6 : digits);
    }

    private Object boxed(double value) {
      return single ? (Object) (float) value : (Object) value;
    }
  }
}
