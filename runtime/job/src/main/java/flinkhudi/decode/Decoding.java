package flinkhudi.decode;

import flinkhudi.Json;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/** A KafkaSource's {@code decoding}: what its producer means by the values that could mean two things. */
final class Decoding {
  private static final Map<String, ChronoUnit> UNITS = Map.of("d", ChronoUnit.DAYS, "s", ChronoUnit.SECONDS,
      "ms", ChronoUnit.MILLIS, "us", ChronoUnit.MICROS, "ns", ChronoUnit.NANOS);

  /** Null where none is stated. */
  final ZoneId zone;
  /** "base64", "text", or empty. */
  final String decimals;
  final boolean roundsDigits;
  final boolean nullsZeroDates;
  final boolean ignoresTruncates;
  /** The form of a column's numbers, by its name. */
  final JsonNode numbers;
  final List<String> omitted;
  private final JsonNode epochUnit;

  Decoding(JsonNode stated) {
    zone = stated.has("timeZone") ? ZoneId.of(stated.get("timeZone").asText()) : null;
    decimals = stated.path("decimals").asText();
    roundsDigits = "round".equals(stated.path("extraDigits").asText());
    nullsZeroDates = "null".equals(stated.path("zeroDates").asText());
    ignoresTruncates = "ignore".equals(stated.path("truncates").asText());
    numbers = stated.path("numbers");
    omitted = Json.textsOrNone(stated, "omit");
    epochUnit = stated.path("epochUnit");
  }

  /** Null where none is stated. One unit for the whole source is that of its timestamps alone. */
  ChronoUnit unitOf(String column, boolean isTimestamp) {
    return UNITS.get((isTimestamp && epochUnit.isTextual() ? epochUnit : epochUnit.path(column)).asText());
  }
}
