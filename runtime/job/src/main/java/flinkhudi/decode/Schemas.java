package flinkhudi.decode;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/** Remembers what the schemas in messages mean. Each message repeats its table's, which is often most of its bytes. */
final class Schemas {
  private static final int MAX_REMEMBERED = 100;
  /** What Kafka Connect writes before and after a schema. */
  private static final byte[] OPENING = "{\"schema\":".getBytes(StandardCharsets.UTF_8);
  private static final byte[] PAYLOAD = ",\"payload\":".getBytes(StandardCharsets.UTF_8);

  private final String field;
  private final Function<JsonNode, Meaning> interpret;
  private final Map<ByteBuffer, Meaning> known = new HashMap<>();
  private ByteBuffer last;
  private Meaning lastMeaning;

  Schemas(String field, Function<JsonNode, Meaning> interpret) {
    this.field = field;
    this.interpret = interpret;
  }

  /** The message without its schema, which then needs no parsing, if that is the one last given to {@link #of}. */
  byte[] withoutLast(byte[] message) {
    int end = last == null ? 0 : OPENING.length + last.capacity();
    if (last == null || !has(message, 0, OPENING) || !has(message, end, PAYLOAD)
        || !has(message, OPENING.length, last.array())) {
      return null;
    }
    byte[] rest = Arrays.copyOfRange(message, end, message.length);
    rest[0] = '{';
    return rest;
  }

  private static boolean has(byte[] message, int at, byte[] part) {
    return at + part.length <= message.length && Arrays.equals(message, at, at + part.length, part, 0, part.length);
  }

  Meaning lastMeaning() {
    return lastMeaning;
  }

  /** Null for a message with no schema. */
  Meaning of(Envelope message) throws IOException {
    ByteBuffer bytes = message.bytes(field);
    if (bytes == null) {
      return null;
    }
    // Comparing is much faster than hashing.
    if (!bytes.equals(last)) {
      if (known.size() >= MAX_REMEMBERED) {
        known.clear();
      }
      last = ByteBuffer.allocate(bytes.remaining()).put(bytes.duplicate()).flip();
      if (!known.containsKey(last)) {
        known.put(last, interpret.apply(message.tree(field)));
      }
      lastMeaning = known.get(last);
    }
    return lastMeaning;
  }
}
