package flinkhudi.decode;

import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/** What a producer says of a value, by its schema or by the format that it writes. */
final class Meaning {
  /** The kinds of value that are not simply what they look like. */
  enum Kind {
    LITERAL,
    /** From Debezium, with no schema. */
    DEBEZIUM,
    /** The same from MySQL, whose times of day are all in microseconds. */
    MYSQL,
    /** A count since 1970 on a clock with no zone. A date is one. */
    WALL_CLOCK,
    /** A count since 1970 in UTC. */
    INSTANT,
    /** A count since midnight. */
    TIME_OF_DAY,
    /** The bytes of an unscaled number. */
    DECIMAL,
    /** A struct of a scale and such bytes. */
    SCALED_DECIMAL,
    /** Bytes, as one character each. */
    LATIN_1
  }

  static final Meaning LITERAL = new Meaning(Kind.LITERAL, null, 0);
  /** A string, as a schema says. */
  static final Meaning TEXT = new Meaning(Kind.LITERAL, null, 0);
  static final Meaning DEBEZIUM = new Meaning(Kind.DEBEZIUM, null, 0);
  static final Meaning MYSQL = new Meaning(Kind.MYSQL, null, 0);
  static final Meaning LATIN_1 = new Meaning(Kind.LATIN_1, null, 0);

  /** Debezium's and Kafka Connect's type names, and Avro's logical types. */
  private static final Map<String, Meaning> NAMED = new HashMap<>();

  static {
    name(Kind.WALL_CLOCK, ChronoUnit.DAYS, "io.debezium.time.Date", "org.apache.kafka.connect.data.Date", "date");
    name(Kind.WALL_CLOCK, ChronoUnit.MILLIS, "io.debezium.time.Timestamp", "local-timestamp-millis");
    name(Kind.WALL_CLOCK, ChronoUnit.MICROS, "io.debezium.time.MicroTimestamp", "local-timestamp-micros");
    name(Kind.WALL_CLOCK, ChronoUnit.NANOS, "io.debezium.time.NanoTimestamp", "local-timestamp-nanos");
    name(Kind.INSTANT, ChronoUnit.MILLIS, "org.apache.kafka.connect.data.Timestamp", "timestamp-millis");
    name(Kind.INSTANT, ChronoUnit.MICROS, "timestamp-micros");
    name(Kind.INSTANT, ChronoUnit.NANOS, "timestamp-nanos");
    name(Kind.TIME_OF_DAY, ChronoUnit.MILLIS, "io.debezium.time.Time", "org.apache.kafka.connect.data.Time",
        "time-millis");
    name(Kind.TIME_OF_DAY, ChronoUnit.MICROS, "io.debezium.time.MicroTime", "time-micros");
    name(Kind.TIME_OF_DAY, ChronoUnit.NANOS, "io.debezium.time.NanoTime");
    name(Kind.SCALED_DECIMAL, null, "io.debezium.data.VariableScaleDecimal");
  }

  final Kind kind;
  final ChronoUnit unit;
  final int scale;
  private Map<String, Meaning> fields;
  private Meaning element;

  private Meaning(Kind kind, ChronoUnit unit, int scale) {
    this.kind = kind;
    this.unit = unit;
    this.scale = scale;
  }

  private static void name(Kind kind, ChronoUnit unit, String... names) {
    for (String name : names) {
      NAMED.put(name, new Meaning(kind, unit, 0));
    }
  }

  static Meaning named(String name, int scale) {
    boolean isDecimal = "decimal".equals(name) || "org.apache.kafka.connect.data.Decimal".equals(name);
    return isDecimal ? new Meaning(Kind.DECIMAL, null, scale) : NAMED.getOrDefault(name, LITERAL);
  }

  static Meaning ofFields(Map<String, Meaning> fields) {
    Meaning struct = new Meaning(Kind.LITERAL, null, 0);
    struct.fields = fields;
    return struct;
  }

  /** From the {@code schema} of Kafka Connect's JSON converter. */
  static Meaning ofConnect(JsonNode schema) {
    Meaning named = named(schema.path("name").asText(), schema.at("/parameters/scale").asInt());
    if (named != LITERAL) {
      return named;
    } else if ("string".equals(schema.path("type").asText())) {
      return TEXT;
    }
    Map<String, Meaning> fields = new HashMap<>();
    schema.path("fields").forEach(field -> fields.put(field.path("field").asText(), ofConnect(field)));
    Meaning meaning = ofFields(fields);
    JsonNode element = schema.has("items") ? schema.get("items") : schema.get("values");
    meaning.element = element == null ? null : ofConnect(element);
    return meaning;
  }

  /** Whether the declared type has to say how Debezium encoded the value. */
  boolean followsDeclaration() {
    return kind == Kind.DEBEZIUM || kind == Kind.MYSQL;
  }

  Meaning field(String name) {
    return fields == null ? element() : fields.getOrDefault(name, element());
  }

  /** Of an array's elements or a map's values. */
  Meaning element() {
    if (element != null) {
      return element;
    }
    return followsDeclaration() ? this : LITERAL;
  }
}
