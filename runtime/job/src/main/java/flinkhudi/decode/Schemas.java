package flinkhudi.decode;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/** Remembers what the schemas in messages mean. Each message repeats its table's, which is often most of its bytes. */
final class Schemas {
  private static final int MAX_REMEMBERED = 100;

  private final String field;
  private final Function<JsonNode, Meaning> interpret;
  private final Map<ByteBuffer, Meaning> known = new HashMap<>();
  private ByteBuffer last;
  private Meaning lastMeaning;

  Schemas(String field, Function<JsonNode, Meaning> interpret) {
    this.field = field;
    this.interpret = interpret;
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
