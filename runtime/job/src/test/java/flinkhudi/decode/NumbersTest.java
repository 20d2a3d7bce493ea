package flinkhudi.decode;

import static flinkhudi.decode.Source.value;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** A number is stored exactly, or not at all. */
class NumbersTest {
  @Test
  void readsWholeNumbersToTheEndsOfTheirRange() {
    assertEquals("-128", value("TINYINT", "-128"));
    assertEquals("is declared TINYINT, and holds a number out of its range", value("TINYINT", "128"));
    assertEquals("is declared SMALLINT, and holds a number out of its range", value("SMALLINT", "32768"));
    assertEquals("is declared INT, and holds a number out of its range", value("INT", "2147483648"));
    assertEquals("9223372036854775807", value("BIGINT", "9223372036854775807"));
    assertEquals("is declared BIGINT, and holds a number out of its range", value("BIGINT", "9223372036854775808"));
  }

  @Test
  void readsAWholeNumberInAnySpelling() {
    assertEquals("42", value("INT", "' 42 '"));
    assertEquals("42", value("INT", "4.20e1"));
    assertEquals("is declared INT, and holds a fraction", value("INT", "4.5"));
    assertEquals("is declared INT, and holds a boolean", value("INT", "true"));
    assertEquals("is declared INT, and holds an array", value("INT", "[1]"));
    assertEquals("is declared INT, and holds text that is no number, or a number out of range", value("INT", "''"));
    assertEquals("is declared INT, and holds text that is no number, or a number out of range",
        value("INT", "1e999999999"));
  }

  @Test
  void roundsADecimalOnlyWhenAsked() {
    assertEquals("123456789012345678901234567890.10", value("DECIMAL(38, 2)", "123456789012345678901234567890.10"));
    assertEquals("1.50", value("DECIMAL(5, 2)", "1.500"));
    assertEquals("is declared DECIMAL(5, 2), and holds more decimal places", value("DECIMAL(5, 2)", "1.505"));
    assertEquals("1.51", value("DECIMAL(5, 2)", "1.505", "'extraDigits': 'round'"));
    assertEquals("is declared DECIMAL(5, 2), and holds a number out of its range",
        value("DECIMAL(5, 2)", "999.995", "'extraDigits': 'round'"));
  }

  @Test
  void readsADecimalInBase64() {
    assertEquals("123.45", value("DECIMAL(5, 2)", "'MDk='", "'decimals': 'base64'"));
    assertEquals("-0.01", value("DECIMAL(5, 2)", "'/w=='", "'decimals': 'base64'"));
    assertEquals("holds no decimal as Kafka Connect and Avro encode one",
        value("DECIMAL(5, 2)", "''", "'decimals': 'base64'"));
  }

  @Test
  void takesAFloatThatGivesItsDigitsBack() {
    assertEquals("0.1", value("FLOAT", "0.1"));
    assertEquals("-0.0", value("DOUBLE", "-0.0"));
    assertEquals("NaN", value("DOUBLE", "NaN"));
    assertEquals("is declared FLOAT, and holds more digits than that keeps", value("FLOAT", "16777217"));
    assertEquals("1.6777216E7", value("FLOAT", "16777217", "'extraDigits': 'round'"));
    assertEquals("is declared DOUBLE, and holds more digits than that keeps", value("DOUBLE", "9007199254740993"));
    assertEquals("is declared FLOAT, and holds a number out of its range", value("FLOAT", "1e39"));
  }
}
