package flinkhudi.decode;

import flinkhudi.BadValue;
import flinkhudi.EventSource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.hudi.org.apache.avro.AvroRuntimeException;
import org.apache.hudi.org.apache.avro.Schema;
import org.apache.hudi.org.apache.avro.io.BinaryDecoder;
import org.apache.hudi.org.apache.avro.io.DecoderFactory;

/** The formats {@code avro}, {@code avro-confluent} and {@code debezium-avro-confluent}. */
abstract class Avro implements Decoder {
  private BinaryDecoder reused;

  /** Reads one value, which must end where the message does. */
  final Object read(AvroRows.Reader reader, byte[] message, int from) throws IOException {
    reused = DecoderFactory.get().binaryDecoder(message, from, message.length - from, reused);
    try {
      Object value = reader.read(reused);
      if (!reused.isEnd()) {
        throw new BadValue("goes on after its first row", "Check that its schema is the writer's.");
      }
      return value;
    } catch (AvroRuntimeException | IndexOutOfBoundsException | UnsupportedOperationException e) {
      throw new IOException(e);
    }
  }

  /** The writer's schema is the one that Flink derives from the columns. */
  static final class Declared extends Avro {
    private final Schema schema;
    private final AvroRows.Reader reader;
    private final boolean isJson;

    Declared(Shape table, Map<String, String> options) throws ReflectiveOperationException {
      // The format's jar has an Avro of its own, so the schema crosses over as text.
      Class<?> converter = Class.forName("org.apache.flink.formats.avro.typeutils.AvroSchemaConverter");
      Object derived = "false".equalsIgnoreCase(options.get("timestamp_mapping.legacy"))
          ? converter.getMethod("convertToSchema", LogicalType.class, boolean.class).invoke(null, table.type, false)
          : converter.getMethod("convertToSchema", LogicalType.class).invoke(null, table.type);
      schema = new Schema.Parser().parse(derived.toString());
      reader = AvroRows.of(schema, table);
      isJson = "json".equalsIgnoreCase(options.get("encoding"));
    }

    @Override
    public void decode(byte[] message, List<GenericRowData> rows) throws IOException {
      Object row = isJson ? readJson(message) : read(reader, message, 0);
      if (row != null) {
        rows.add((GenericRowData) row);
      }
    }

    private Object readJson(byte[] message) throws IOException {
      // Avro's own decoder would stop at the first object.
      new Envelope(message, new FieldNames(List.of()), false);
      try {
        return reader.read(DecoderFactory.get().jsonDecoder(schema, new ByteArrayInputStream(message)));
      } catch (AvroRuntimeException e) {
        throw new IOException(e);
      }
    }
  }

  /** A message starts with a zero and the id of its schema in the registry. */
  static class Registered extends Avro {
    private static final int HEADER = 5;

    final Shape table;
    private final SchemaRegistry registry;
    private final Map<Integer, AvroRows.Reader> readers = new HashMap<>();

    Registered(Shape table, SchemaRegistry registry) {
      this.table = table;
      this.registry = registry;
    }

    AvroRows.Reader readerOf(Schema schema) {
      return AvroRows.of(schema, table);
    }

    final Object readRegistered(byte[] message) throws IOException {
      if (message.length < HEADER || message[0] != 0) {
        throw new BadValue("does not start with the id of a schema", "Check the source's format.");
      }
      int id = ByteBuffer.wrap(message).getInt(1);
      return read(readers.computeIfAbsent(id, unknown -> readerOf(registry.schema(id))), message, HEADER);
    }

    @Override
    public void decode(byte[] message, List<GenericRowData> rows) throws IOException {
      Object row = readRegistered(message);
      if (row != null) {
        rows.add((GenericRowData) row);
      }
    }
  }

  /** Debezium's envelope, under a registered schema. */
  static final class Debezium extends Registered {
    private final Changes changes;
    private final Map<String, Shape> parts;
    private final EventSource source = new EventSource();
    private String op;

    Debezium(Shape table, SourceTerms terms, SchemaRegistry registry) {
      super(table, registry);
      changes = new Changes(table, terms);
      LogicalType origin = DataTypes.ROW(EventSource.FIELDS.stream()
          .map(name -> DataTypes.FIELD(name, DataTypes.STRING())).toArray(DataTypes.Field[]::new)).getLogicalType();
      parts = Map.of("before", table, "after", table, "source", new Shape(origin, terms.decoding, ""),
          "op", new Shape(DataTypes.STRING().getLogicalType(), terms.decoding, ""));
    }

    @Override
    AvroRows.Reader readerOf(Schema schema) {
      if (schema.isUnion()) {
        List<AvroRows.Reader> branches = schema.getTypes().stream().map(this::readerOf).collect(Collectors.toList());
        return in -> branches.get(in.readIndex()).read(in);
      }
      if (schema.getType() != Schema.Type.RECORD) {
        return AvroRows.of(schema, table);
      }
      List<Schema.Field> fields = schema.getFields();
      List<AvroRows.Reader> readers = fields.stream().map(field -> parts.containsKey(field.name())
          ? AvroRows.of(field.schema(), parts.get(field.name())) : AvroRows.skipping(field.schema()))
          .collect(Collectors.toList());
      return in -> {
        Map<String, Object> event = new HashMap<>();
        for (Schema.Field field : fields) {
          event.put(field.name(), readers.get(field.pos()).read(in));
        }
        return event;
      };
    }

    @Override
    public void decode(byte[] message, List<GenericRowData> rows) throws IOException {
      Map<?, ?> event = (Map<?, ?>) readRegistered(message);
      if (event != null) {
        GenericRowData origin = (GenericRowData) event.get("source");
        source.clear();
        for (int at = 0; origin != null && at < origin.getArity(); at++) {
          if (!origin.isNullAt(at)) {
            source.set(at, origin.getString(at).toString());
          }
        }
        op = String.valueOf(event.get("op"));
        changes.debezium(op, (GenericRowData) event.get("before"), (GenericRowData) event.get("after"),
            source.get(EventSource.Part.CONNECTOR), rows);
      }
    }

    @Override
    public Object metadata(String key) {
      return changes.position(op, source);
    }
  }
}
