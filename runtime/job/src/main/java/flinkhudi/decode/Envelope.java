package flinkhudi.decode;

import flinkhudi.BadValue;
import flinkhudi.Json;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonParser;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonToken;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/**
 * The fields of a JSON message that has rows inside it. What says how to read a row may come after the row, so objects
 * and arrays are only located here, and read later. Kafka Connect's {@code payload} is taken as the message itself.
 */
final class Envelope {
  private static final byte[] BYTE_ORDER_MARK = "\uFEFF".getBytes(StandardCharsets.UTF_8);

  /** Moves the parser to the end of the object or array that it is at. */
  interface Passing {
    void pass(String name, JsonParser parser) throws IOException;
  }

  private final byte[] message;
  private final FieldNames names;
  private final Passing passing;
  private final int start;
  private final Map<String, String> scalars = new HashMap<>();
  private final Map<String, ByteBuffer> nested = new HashMap<>();
  private boolean empty;

  /** @param opensPayload Whether the payload is a change event, and not a row. */
  Envelope(byte[] message, FieldNames names, boolean opensPayload) throws IOException {
    this(message, names, opensPayload, (name, parser) -> parser.skipChildren());
  }

  Envelope(byte[] message, FieldNames names, boolean opensPayload, Passing passing) throws IOException {
    this.names = names;
    this.message = message;
    this.passing = passing;
    int mark = BYTE_ORDER_MARK.length;
    start = message.length >= mark && Arrays.equals(message, 0, mark, BYTE_ORDER_MARK, 0, mark) ? mark : 0;
    try (JsonParser parser = JsonRows.JSON.createParser(message, start, message.length - start)) {
      JsonToken first = parser.nextToken();
      empty = first == null || first == JsonToken.VALUE_NULL;
      if (!empty) {
        scan(parser, opensPayload);
      }
      JsonRows.requireEnd(parser);
    }
  }

  private void scan(JsonParser parser, boolean opensPayload) throws IOException {
    if (!parser.isExpectedStartObjectToken() || parser.getTokenLocation().getByteOffset() < 0) {
      throw new BadValue("is no JSON object in UTF-8");
    }
    for (FieldNames.Field each = names.first(parser); each != null; each = names.after(each, parser)) {
      String name = each.name;
      JsonToken token = parser.currentToken();
      if ("payload".equals(name)) {
        empty = token == JsonToken.VALUE_NULL;
      }
      if (opensPayload && token == JsonToken.START_OBJECT && "payload".equals(name)) {
        scan(parser, false);
      } else if (token != JsonToken.VALUE_NULL && note(name, parser) != null) {
        throw new BadValue("has the field \"" + name + "\" twice");
      }
    }
  }

  private Object note(String name, JsonParser parser) throws IOException {
    if (parser.currentToken().isScalarValue()) {
      return scalars.put(name, parser.getText());
    }
    // The parser stands just after the bracket, at both ends.
    int from = (int) parser.getCurrentLocation().getByteOffset() - 1;
    passing.pass(name, parser);
    int to = (int) parser.getCurrentLocation().getByteOffset();
    return nested.put(name, ByteBuffer.wrap(message, start + from, to - from));
  }

  /** Whether it is a tombstone in one of its JSON forms. */
  boolean isEmpty() {
    return empty;
  }

  /** Null if it is absent, null, an object or an array. */
  String text(String name) {
    return scalars.get(name);
  }

  /** The bytes of an object or an array, or null. */
  ByteBuffer bytes(String name) {
    return nested.get(name);
  }

  /** A parser at the start of an object or an array, or null. */
  JsonParser open(String name) throws IOException {
    ByteBuffer bytes = nested.get(name);
    if (bytes == null) {
      return null;
    }
    JsonParser parser = JsonRows.JSON.createParser(message, bytes.position(), bytes.remaining());
    parser.nextToken();
    return parser;
  }

  JsonNode tree(String name) throws IOException {
    try (JsonParser parser = open(name)) {
      return parser == null ? Json.MAPPER.missingNode() : Json.MAPPER.readTree(parser);
    }
  }
}
