package flinkhudi.decode;

import flinkhudi.BadValue;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.apache.flink.table.data.GenericRowData;

/** The format {@code raw}, with Flink's options: the message is one value. */
final class Raw implements Decoder {
  private final Shape table;
  private final Shape column;
  private final Charset charset;
  private final ByteOrder order;

  Raw(Shape table, Map<String, String> options) {
    this.table = table;
    column = table.fields.get(0);
    charset = Charset.forName(options.getOrDefault("charset", "UTF-8"));
    order = "little-endian".equalsIgnoreCase(options.get("endianness"))
        ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
  }

  @Override
  public void decode(byte[] message, List<GenericRowData> rows) throws IOException {
    try {
      rows.add(GenericRowData.of(value(message)));
    } catch (BadValue e) {
      throw e.in(table.names.get(0));
    }
  }

  private Object value(byte[] message) {
    switch (column.type.getTypeRoot()) {
      case CHAR:
      case VARCHAR:
        return Texts.string(Texts.decode(message, charset));
      case BOOLEAN:
      case TINYINT:
        return column.scalar.integer(sized(message, Byte.BYTES).get(), Meaning.LITERAL);
      case SMALLINT:
        return sized(message, Short.BYTES).getShort();
      case INTEGER:
        return sized(message, Integer.BYTES).getInt();
      case BIGINT:
        return sized(message, Long.BYTES).getLong();
      case FLOAT:
        return sized(message, Float.BYTES).getFloat();
      case DOUBLE:
        return sized(message, Double.BYTES).getDouble();
      default:
        return message;
    }
  }

  private ByteBuffer sized(byte[] message, int size) {
    if (message.length != size) {
      throw column.unfit(message.length + " bytes in place of " + size);
    }
    return ByteBuffer.wrap(message).order(order);
  }
}
