package flinkhudi.decode;

import java.math.BigDecimal;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.VarBinaryType;
import org.apache.flink.util.StringUtils;

/** A column under {@code decoding.numbers}, whose values Debezium sends in a form that its type does not show. */
final class DatabaseNumbers extends Scalar {
  private static final BigDecimal WRAP = BigDecimal.valueOf(2).pow(Long.SIZE);
  private static final Scalar BYTES = new Texts.Bytes(new VarBinaryType(VarBinaryType.MAX_LENGTH));

  private final Scalar declared;
  private final JsonNode form;
  private final boolean isEncoded;
  private final boolean isHex;

  DatabaseNumbers(LogicalType type, Scalar declared, Decoding decoding, String column) {
    super(type);
    this.declared = declared;
    form = decoding.numbers.get(column);
    isHex = "hex".equals(form.asText());
    isEncoded = form.has("scale") && !"text".equals(decoding.decimals);
  }

  @Override
  Object text(String text, Meaning meaning) {
    if (isHex && meaning != Meaning.TEXT) {
      return bytes((byte[]) BYTES.text(text, meaning));
    }
    return isEncoded && meaning.followsDeclaration() ? bytes(base64In(text)) : declared.text(text, meaning);
  }

  @Override
  Object bytes(byte[] value) {
    if (isHex) {
      return declared.text(StringUtils.byteToHexString(value), Meaning.LITERAL);
    }
    return form.has("scale")
        ? declared.decimal(unscaled(value, form.get("scale").asInt()), Meaning.LITERAL) : declared.bytes(value);
  }

  @Override
  Object decimal(BigDecimal value, Meaning meaning) {
    return declared.decimal("unsigned".equals(form.asText()) && value.signum() < 0 ? value.add(WRAP) : value, meaning);
  }

  @Override
  Object bool(boolean value) {
    return "boolean".equals(form.asText()) ? declared.integer(value ? 1 : 0, Meaning.LITERAL) : declared.bool(value);
  }
}
