package flinkhudi.decode;

import java.math.BigDecimal;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.types.logical.LogicalType;

/** A column under {@code decoding.numbers}: one whose values Debezium sends in a form that their type does not show. */
final class DatabaseNumbers extends Scalar {
  private static final BigDecimal WRAP = BigDecimal.valueOf(2).pow(Long.SIZE);

  private final Scalar declared;
  private final JsonNode form;
  private final boolean isEncoded;

  DatabaseNumbers(LogicalType type, Scalar declared, Decoding decoding, String column) {
    super(type);
    this.declared = declared;
    form = decoding.numbers.get(column);
    isEncoded = form.has("scale") && !"text".equals(decoding.decimals);
  }

  @Override
  Object text(String text, Meaning meaning) {
    return isEncoded && meaning.followsDeclaration() ? bytes(base64In(text)) : declared.text(text, meaning);
  }

  @Override
  Object bytes(byte[] value) {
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
