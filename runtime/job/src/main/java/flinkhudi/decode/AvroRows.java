package flinkhudi.decode;

import flinkhudi.BadValue;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.table.data.GenericMapData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.hudi.org.apache.avro.Schema;
import org.apache.hudi.org.apache.avro.generic.GenericDatumReader;
import org.apache.hudi.org.apache.avro.io.BinaryDecoder;
import org.apache.hudi.org.apache.avro.io.Decoder;

/**
 * Reads Avro by the writer's own schema. Avro's resolution against the declared one would drop what a logical type
 * says, such as a decimal's scale or a timestamp's unit. Hudi's bundle has the one Avro that both version pairs share.
 */
final class AvroRows {
  /** Reads one value. */
  interface Reader {
    Object read(Decoder in) throws IOException;
  }

  private AvroRows() {
  }

  static Reader of(Schema schema, Shape shape) {
    switch (schema.getType()) {
      case NULL:
        return skipping(schema);
      case UNION:
        List<Reader> branches = schema.getTypes().stream().map(each -> of(each, shape)).collect(Collectors.toList());
        return in -> branches.get(in.readIndex()).read(in);
      case ARRAY:
        return shape.isArray() ? array(of(schema.getElementType(), shape.element), shape) : unfit(shape, "an array");
      case MAP:
        return shape.isMap() ? map(of(schema.getValueType(), shape.element), shape) : unfit(shape, "a map");
      case RECORD:
        return record(schema, shape);
      default:
        return shape.scalar == null ? unfit(shape, "a single value") : scalar(schema, shape.scalar, meaningOf(schema));
    }
  }

  /** A union's branch need not fit while no record takes it. */
  private static Reader unfit(Shape shape, String what) {
    return in -> {
      throw shape.unfit(what);
    };
  }

  static Reader skipping(Schema schema) {
    return in -> {
      GenericDatumReader.skip(schema, in);
      return null;
    };
  }

  private static Meaning meaningOf(Schema schema) {
    String name = schema.getProp(schema.getProp("logicalType") == null ? "connect.name" : "logicalType");
    Object scale = schema.getObjectProp("scale");
    if (scale == null && schema.getObjectProp("connect.parameters") instanceof Map) {
      scale = ((Map<?, ?>) schema.getObjectProp("connect.parameters")).get("scale");
    }
    return Meaning.named(name, scale == null ? 0 : Integer.parseInt(scale.toString()));
  }

  private static Reader scalar(Schema schema, Scalar scalar, Meaning meaning) {
    switch (schema.getType()) {
      case BOOLEAN:
        return in -> scalar.bool(in.readBoolean());
      case INT:
        return in -> scalar.integer(in.readInt(), meaning);
      case LONG:
        return in -> scalar.integer(in.readLong(), meaning);
      case FLOAT:
        return scalar instanceof Numbers.Floating ? in -> scalar.floating(in.readFloat(), meaning)
            : in -> scalar.number(Float.toString(in.readFloat()), meaning);
      case DOUBLE:
        return in -> scalar.floating(in.readDouble(), meaning);
      case STRING:
        return in -> scalar.text(string(in), meaning);
      case ENUM:
        return in -> scalar.text(schema.getEnumSymbols().get(in.readEnum()), meaning);
      case FIXED:
        return in -> binary(fixed(in, schema.getFixedSize()), scalar, meaning);
      default:
        return in -> binary(bytes(in), scalar, meaning);
    }
  }

  private static Object binary(byte[] bytes, Scalar scalar, Meaning meaning) {
    return meaning.kind == Meaning.Kind.DECIMAL && !(scalar instanceof Texts.Bytes)
        ? scalar.decimal(Scalar.unscaled(bytes, meaning.scale), Meaning.LITERAL) : scalar.bytes(bytes);
  }

  static String string(Decoder in) throws IOException {
    return in instanceof BinaryDecoder ? Texts.decode(bytes(in), StandardCharsets.UTF_8) : in.readString();
  }

  private static byte[] bytes(Decoder in) throws IOException {
    if (in instanceof BinaryDecoder) {
      return fixed(in, bounded(in.readLong(), in));
    }
    ByteBuffer buffer = in.readBytes(null);
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }

  private static byte[] fixed(Decoder in, int size) throws IOException {
    byte[] bytes = new byte[size];
    in.readFixed(bytes);
    return bytes;
  }

  /** Avro would make room for whatever length a foreign message seems to have. */
  private static int bounded(long length, Decoder in) throws IOException {
    if (length < 0 || in instanceof BinaryDecoder && length > ((BinaryDecoder) in).inputStream().available()) {
      throw new IOException("a length beyond the message's end");
    }
    return (int) length;
  }

  private static Reader array(Reader element, Shape shape) {
    return in -> {
      List<Object> elements = new ArrayList<>();
      for (long block = in.readArrayStart(); block != 0; block = in.arrayNext()) {
        for (int left = bounded(block, in); left > 0; left--) {
          elements.add(shape.element.present(element.read(in)));
        }
      }
      return shape.arrayOf(elements);
    };
  }

  private static Reader map(Reader value, Shape shape) {
    return in -> {
      Map<Object, Object> entries = new HashMap<>();
      for (long block = in.readMapStart(); block != 0; block = in.mapNext()) {
        for (int left = bounded(block, in); left > 0; left--) {
          shape.put(entries, string(in), value.read(in));
        }
      }
      return new GenericMapData(entries);
    };
  }

  private static Reader record(Schema schema, Shape shape) {
    if (shape.scalar != null && meaningOf(schema).kind == Meaning.Kind.SCALED_DECIMAL) {
      return in -> {
        int scale = in.readInt();
        BigDecimal value = Scalar.unscaled(bytes(in), scale);
        return shape.scalar.decimal(value, Meaning.LITERAL);
      };
    }
    if (shape.fields.isEmpty()) {
      return unfit(shape, "a record");
    }
    List<Schema.Field> fields = schema.getFields();
    int[] positions = fields.stream().mapToInt(field -> shape.positionOf(field.name())).toArray();
    Reader[] readers = fields.stream().map(field -> positions[field.pos()] < 0
        ? passing(field, shape) : of(field.schema(), shape.fields.get(positions[field.pos()])))
        .toArray(Reader[]::new);
    requireMatch(fields, positions, shape);
    return in -> {
      GenericRowData row = new GenericRowData(shape.fields.size());
      for (int at = 0; at < readers.length; at++) {
        try {
          Object value = readers[at].read(in);
          if (positions[at] >= 0) {
            row.setField(positions[at], value);
          } else if (value != null) {
            shape.rescue.keep(row, fields.get(at).name(), (String) value);
          }
        } catch (BadValue e) {
          throw e.in(fields.get(at).name());
        }
      }
      return shape.complete(row);
    };
  }

  private static Reader passing(Schema.Field field, Shape shape) {
    return shape.rescues(field.name()) ? AvroJson.of(field.schema()) : skipping(field.schema());
  }

  private static void requireMatch(List<Schema.Field> fields, int[] positions, Shape shape) {
    boolean[] found = new boolean[shape.fields.size()];
    List<String> undeclared = new ArrayList<>();
    for (Schema.Field field : fields) {
      if (positions[field.pos()] < 0) {
        undeclared.add(field.name());
      } else {
        found[positions[field.pos()]] = true;
      }
    }
    shape.requireSameCase(undeclared, found);
    if (shape.isTable && undeclared.size() == fields.size()) {
      throw Shape.matchesNone();
    }
  }
}
