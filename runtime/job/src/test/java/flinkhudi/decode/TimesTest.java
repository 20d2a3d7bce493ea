package flinkhudi.decode;

import static flinkhudi.decode.Source.value;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** Dates are shown as days since 1970, and times of day as milliseconds. */
class TimesTest {
  @Test
  void readsDates() {
    assertEquals("19782", value("DATE", "'2024-02-29'"));
    assertEquals("19782", value("DATE", "'2024-02-29T00:00:00Z'"));
    assertEquals("is declared DATE, and holds a date or a time that does not exist", value("DATE", "'2023-02-29'"));
    assertEquals("is declared DATE, and holds something other than a date alone",
        value("DATE", "'2024-02-29 10:00:00'"));
    assertEquals("holds MySQL's zero date", value("DATE", "'0000-00-00'"));
    assertEquals("null", value("DATE", "'0000-00-00'", "'zeroDates': 'null'"));
  }

  @Test
  void readsTimesOfDay() {
    assertEquals("3723004", value("TIME(3)", "'01:02:03.004'"));
    assertEquals("3720000", value("TIME(3)", "'01:02'"));
    assertEquals("is declared TIME(3), and holds more digits of a second", value("TIME(3)", "'01:02:03.0045'"));
    assertEquals("is declared TIME(3), and holds something other than a time of day alone",
        value("TIME(3)", "'01:02:03+02:00'"));
  }

  @Test
  void readsTimestampsInEachSpelling() {
    assertEquals("2024-01-02T03:04:05.600", value("TIMESTAMP(3)", "'2024-01-02 03:04:05.6'"));
    assertEquals("2024-01-02T03:04:05", value("TIMESTAMP(3)", "'2024-01-02T03:04:05Z'"));
    assertEquals("2024-01-02T03:04:05.123456", value("TIMESTAMP(6)", "'2024-01-02:03:04:05,123456'"));
    assertEquals("is declared TIMESTAMP(3), and holds text that is neither ISO-8601 nor yyyy-MM-dd HH:mm:ss",
        value("TIMESTAMP(3)", "'02/01/2024'"));
  }

  @Test
  void roundsDownOnlyWhenAsked() {
    assertEquals("is declared TIMESTAMP(3), and holds more digits of a second",
        value("TIMESTAMP(3)", "'2024-12-31 23:59:59.9999'"));
    assertEquals("2024-12-31T23:59:59.999",
        value("TIMESTAMP(3)", "'2024-12-31 23:59:59.9999'", "'extraDigits': 'round'"));
  }

  @Test
  void guessesNoZone() {
    assertEquals("2024-01-02T01:04:05", value("TIMESTAMP_LTZ(3)", "'2024-01-02T03:04:05+02:00'"));
    assertEquals("is declared TIMESTAMP_LTZ(3), and holds a time with no zone (stops)",
        value("TIMESTAMP_LTZ(3)", "'2024-01-02 03:04:05'"));
    assertEquals("2024-01-02T02:04:05",
        value("TIMESTAMP_LTZ(3)", "'2024-01-02 03:04:05'", "'timeZone': 'Europe/Berlin'"));
    assertEquals("holds a time that the clocks of Europe/Berlin skip or repeat",
        value("TIMESTAMP_LTZ(3)", "'2024-10-27 02:30:00'", "'timeZone': 'Europe/Berlin'"));
    assertEquals("is declared TIMESTAMP(3), which has no zone, and holds a time with an offset (stops)",
        value("TIMESTAMP(3)", "'2024-01-02T03:04:05+02:00'"));
    assertEquals("2024-01-02T10:04:05",
        value("TIMESTAMP(3)", "'2024-01-02T03:04:05+02:00'", "'timeZone': 'Asia/Tokyo'"));
  }

  @Test
  void guessesNoUnit() {
    assertEquals("is declared TIMESTAMP(3), and holds a number with no unit", value("TIMESTAMP(3)", "1700000000000"));
    assertEquals("2023-11-14T22:13:20.123", value("TIMESTAMP(3)", "1700000000123", "'epochUnit': 'ms'"));
    assertEquals("2023-11-14T22:13:20.500", value("TIMESTAMP(3)", "1700000000.5", "'epochUnit': {'v': 's'}"));
    assertEquals("1969-12-31T23:59:59.999", value("TIMESTAMP(3)", "-1", "'epochUnit': 'ms'"));
    assertEquals("is declared TIMESTAMP(3), and holds a number out of its range",
        value("TIMESTAMP(3)", "1700000000123", "'epochUnit': 's'"));
    assertEquals("is declared DATE, and holds a number with no unit", value("DATE", "19782", "'epochUnit': 'ms'"));
    assertEquals("19782", value("DATE", "19782", "'epochUnit': {'v': 'd'}"));
  }
}
