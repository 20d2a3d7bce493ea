package flinkhudi.decode;

import flinkhudi.Json;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.hudi.org.apache.avro.Schema;
import org.apache.hudi.org.apache.avro.generic.GenericDatumReader;
import org.apache.hudi.org.apache.avro.generic.GenericFixed;
import org.apache.hudi.org.apache.avro.generic.GenericRecord;

/** Reads an Avro value as the JSON that Kafka Connect would have written of it, with bytes in base64. */
final class AvroJson {
  private AvroJson() {
  }

  /** It gives the text, or null for a NULL. */
  static AvroRows.Reader of(Schema schema) {
    GenericDatumReader<Object> reader = new GenericDatumReader<>(schema);
    return in -> written(reader.read(null, in));
  }

  private static String written(Object value) throws IOException {
    return value == null ? null : Json.MAPPER.writeValueAsString(plain(value));
  }

  private static Object plain(Object value) {
    Map<String, Object> fields = new LinkedHashMap<>();
    if (value instanceof GenericRecord) {
      GenericRecord record = (GenericRecord) value;
      record.getSchema().getFields().forEach(field -> fields.put(field.name(), plain(record.get(field.pos()))));
      return fields;
    } else if (value instanceof Map) {
      ((Map<?, ?>) value).forEach((key, item) -> fields.put(key.toString(), plain(item)));
      return fields;
    } else if (value instanceof List) {
      return ((List<?>) value).stream().map(AvroJson::plain).collect(Collectors.toList());
    } else if (value instanceof ByteBuffer) {
      return Arrays.copyOf(((ByteBuffer) value).array(), ((ByteBuffer) value).limit());
    } else if (value instanceof GenericFixed) {
      return ((GenericFixed) value).bytes();
    }
    return value == null || value instanceof Number || value instanceof Boolean ? value : value.toString();
  }
}
