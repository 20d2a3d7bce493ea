package flinkhudi.decode;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.text.StringEscapeUtils;
import org.apache.flink.formats.csv.CsvRowSchemaConverter;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonParser;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.dataformat.csv.CsvFactory;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.dataformat.csv.CsvSchema;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.types.logical.RowType;

/** The format {@code csv}, with Flink's options: one line. */
final class Csv implements Decoder {
  private final CsvFactory factory = new CsvFactory();
  private final JsonRows values = new JsonRows(true, true);
  private final Shape table;
  private final CsvSchema schema;

  Csv(Shape table, Map<String, String> options) {
    this.table = table;
    CsvSchema.Builder builder = CsvRowSchemaConverter.convert((RowType) table.type).rebuild();
    option(options, "field-delimiter").map(StringEscapeUtils::unescapeJava)
        .ifPresent(text -> builder.setColumnSeparator(text.charAt(0)));
    option(options, "quote-character").ifPresent(text -> builder.setQuoteChar(text.charAt(0)));
    option(options, "disable-quote-character").filter(Boolean::parseBoolean)
        .ifPresent(on -> builder.disableQuoteChar());
    option(options, "escape-character").ifPresent(text -> builder.setEscapeChar(text.charAt(0)));
    option(options, "allow-comments").map(Boolean::parseBoolean).ifPresent(builder::setAllowComments);
    option(options, "array-element-delimiter").ifPresent(builder::setArrayElementSeparator);
    option(options, "null-literal").ifPresent(builder::setNullValue);
    schema = builder.build();
  }

  private static Optional<String> option(Map<String, String> options, String key) {
    return Optional.ofNullable(options.get(key));
  }

  @Override
  public void decode(byte[] message, List<GenericRowData> rows) throws IOException {
    try (JsonParser parser = factory.createParser(message)) {
      parser.setSchema(schema);
      if (parser.nextToken() != null) {
        rows.add(values.row(parser, table, Meaning.LITERAL));
        JsonRows.requireEnd(parser);
      }
    }
  }
}
