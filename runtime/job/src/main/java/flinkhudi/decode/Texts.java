package flinkhudi.decode;

import flinkhudi.BadValue;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.types.logical.LogicalType;

/** Strings, bytes and booleans. */
final class Texts {
  private Texts() {
  }

  static String decode(byte[] bytes, Charset charset) {
    String text = new String(bytes, charset);
    try {
      // That character stands for bytes that did not fit, unless it was sent.
      return text.indexOf('\uFFFD') < 0 ? text : charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new BadValue("holds bytes that are not " + charset + " text");
    }
  }

  /** UTF-8 has no bytes for half a surrogate pair, so Flink would store a question mark. */
  static StringData string(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (Character.isSurrogate(text.charAt(at))) {
        if (!StandardCharsets.UTF_8.newEncoder().canEncode(text)) {
          throw new BadValue("holds half of a surrogate pair, which is no character");
        }
        break;
      }
    }
    return StringData.fromString(text);
  }

  /** CHAR, VARCHAR and STRING. */
  static final class Text extends Scalar {
    Text(LogicalType type) {
      super(type);
    }

    @Override
    Object text(String text, Meaning meaning) {
      return string(text);
    }

    @Override
    Object number(String literal, Meaning meaning) {
      return StringData.fromString(literal);
    }

    @Override
    Object decimal(BigDecimal value, Meaning meaning) {
      return StringData.fromString(value.toPlainString());
    }

    @Override
    Object bool(boolean value) {
      return StringData.fromString(String.valueOf(value));
    }

    @Override
    Object bytes(byte[] value) {
      return StringData.fromString(decode(value, StandardCharsets.UTF_8));
    }
  }

  /** BINARY, VARBINARY and BYTES. */
  static final class Bytes extends Scalar {
    Bytes(LogicalType type) {
      super(type);
    }

    @Override
    Object text(String text, Meaning meaning) {
      if (meaning.kind == Meaning.Kind.LATIN_1 && StandardCharsets.ISO_8859_1.newEncoder().canEncode(text)) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
      }
      byte[] bytes = base64In(text.replace("\n", "").replace("\r", ""));
      if (bytes == null) {
        throw unfit("text that is not base64");
      }
      return bytes;
    }

    @Override
    Object bytes(byte[] value) {
      return value;
    }
  }

  /** BOOLEAN. MySQL has none, and gives 0 or 1. */
  static final class Flag extends Scalar {
    Flag(LogicalType type) {
      super(type);
    }

    @Override
    Object text(String text, Meaning meaning) {
      String word = text.strip();
      boolean value = "1".equals(word) || "true".equalsIgnoreCase(word);
      if (!value && !"0".equals(word) && !"false".equalsIgnoreCase(word)) {
        throw unfit("something other than true, false, 1 or 0");
      }
      return value;
    }

    @Override
    Object decimal(BigDecimal value, Meaning meaning) {
      return text(value.toString(), meaning);
    }

    @Override
    Object bool(boolean value) {
      return value;
    }
  }
}
