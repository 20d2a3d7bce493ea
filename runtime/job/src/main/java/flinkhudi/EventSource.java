package flinkhudi;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** What is used of the {@code source} of one of Debezium's events, as text. */
public final class EventSource {
  /** Each is named after its field. */
  public enum Part { CONNECTOR, DB, SCHEMA, TABLE, FILE, POS, LSN, SEQUENCE, SNAPSHOT, TS_MS }

  public static final List<String> FIELDS =
      Arrays.stream(Part.values()).map(part -> part.name().toLowerCase(Locale.ROOT)).collect(Collectors.toList());

  private final String[] values = new String[FIELDS.size()];

  /** Null where the event has none. */
  public String get(Part part) {
    return values[part.ordinal()];
  }

  /** @param position In {@link #FIELDS}. */
  public void set(int position, String value) {
    values[position] = value;
  }

  public void clear() {
    Arrays.fill(values, null);
  }
}
