package flinkhudi.decode;

import flinkhudi.BadValue;
import flinkhudi.Json;
import flinkhudi.Origin;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.metrics.Counter;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.types.RowKind;
import org.apache.flink.util.Collector;

/** Passes on all of a message's rows or none. */
final class ExactDeserializer implements DeserializationSchema<RowData> {
  static final Set<String> FORMATS = Set.of("json", "csv", "raw", "avro", "avro-confluent", "debezium-json",
      "debezium-avro-confluent", "canal-json", "maxwell-json", "ogg-json");
  private static final long serialVersionUID = 1L;

  private final String settings;
  private final RowType columns;
  private final List<String> metadata;
  private final TypeInformation<RowData> produced;

  private transient String format;
  private transient boolean isKey;
  private transient boolean isUpsert;
  private transient Shape table;
  private transient Decoder decoder;
  private transient Counter rescued;

  ExactDeserializer(String settings, RowType columns, List<String> metadata, TypeInformation<RowData> produced) {
    this.settings = settings;
    this.columns = columns;
    this.metadata = metadata;
    this.produced = produced;
    // A type that no record can hold fails the job as it is planned.
    new Shape(columns, new SourceTerms(Json.parse(settings).path("source")).decoding, null);
  }

  @Override
  public void open(InitializationContext context) throws ReflectiveOperationException {
    JsonNode parsed = Json.parse(settings);
    SourceTerms terms = new SourceTerms(parsed.path("source"));
    format = Json.text(parsed, "format");
    isKey = "key.".equals(parsed.path("side").asText());
    isUpsert = Json.flag(parsed, "upsert");
    table = new Shape(columns, terms.decoding, null);
    if (metadata.contains(ExactFormatFactory.RESCUED)) {
      table.rescue = new Rescue(terms.decoding.omitted);
      rescued = context.getMetricGroup().counter("rescuedRecords");
    }
    decoder = decoderOf(terms, ExactFormatFactory.optionsIn(parsed));
  }

  private Decoder decoderOf(SourceTerms terms, Map<String, String> options) throws ReflectiveOperationException {
    switch (format) {
      case "json":
        return new PlainJson(table, Boolean.parseBoolean(options.get("fail-on-missing-field")));
      case "csv":
        return new Csv(table, options);
      case "raw":
        return new Raw(table, options);
      case "avro":
        return new Avro.Declared(table, options);
      case "avro-confluent":
        return new Avro.Registered(table, new SchemaRegistry(options));
      case "debezium-avro-confluent":
        return new Avro.Debezium(table, terms, new SchemaRegistry(options));
      case "debezium-json":
        return new DebeziumJson(table, terms);
      case "canal-json":
        return new CanalJson(table, terms, options);
      case "maxwell-json":
        return new MaxwellJson(table, terms);
      default:
        return new OggJson(table, terms);
    }
  }

  /** A fault is not thrown through the connector, which would keep the record's key for the next record. */
  @Override
  public void deserialize(byte[] message, Collector<RowData> out) {
    List<GenericRowData> rows = new ArrayList<>(2);
    try {
      read(message, rows);
    } catch (BadValue e) {
      Origin.CURRENT.get().reject(e);
      return;
    } catch (IOException e) {
      // Only the class: the parsers' messages quote the record.
      Origin.CURRENT.get().reject(new BadValue("is not valid " + format + " (" + e.getClass().getSimpleName() + ")"));
      return;
    }
    for (GenericRowData row : rows) {
      out.collect(row);
    }
  }

  private void read(byte[] message, List<GenericRowData> rows) throws IOException {
    boolean isRaw = decoder instanceof Raw;
    if (table.rescue != null) {
      table.rescue.clear();
    }
    if (message != null && (message.length > 0 || isRaw)) {
      decoder.decode(message, rows);
    }
    // The connector drops a record whose key gives no row. Otherwise a message with nothing in it is a tombstone.
    if (rows.isEmpty() && (isKey || isRaw)) {
      rows.add(new GenericRowData(columns.getFieldCount()));
    } else if (rows.isEmpty() && isUpsert) {
      throw new BadValue("has a value with no row in it, which is neither an upsert nor a delete");
    }
    finish(rows, isRaw);
  }

  private void finish(List<GenericRowData> rows, boolean isRaw) throws IOException {
    for (int at = 0; at < rows.size(); at++) {
      RowKind kind = rows.get(at).getRowKind();
      if (!isRaw && (kind == RowKind.INSERT || kind == RowKind.UPDATE_AFTER)) {
        Toast.requireNone(rows.get(at), table);
      }
      if (!metadata.isEmpty()) {
        rows.set(at, withMetadata(rows.get(at)));
      }
    }
  }

  private GenericRowData withMetadata(GenericRowData row) throws IOException {
    GenericRowData whole = new GenericRowData(row.getRowKind(), row.getArity() + metadata.size());
    for (int at = 0; at < whole.getArity(); at++) {
      whole.setField(at, at < row.getArity() ? row.getField(at) : metadataOf(row, metadata.get(at - row.getArity())));
    }
    return whole;
  }

  private Object metadataOf(GenericRowData row, String key) throws IOException {
    if (!ExactFormatFactory.RESCUED.equals(key)) {
      return decoder.metadata(key);
    }
    String json = table.rescue.of(row);
    if (json != null && row.getRowKind() != RowKind.UPDATE_BEFORE && row.getRowKind() != RowKind.DELETE) {
      rescued.inc();
    }
    return StringData.fromString(json);
  }

  @Override
  public RowData deserialize(byte[] message) {
    throw new UnsupportedOperationException("A record can hold several rows, so it is read into a Collector.");
  }

  @Override
  public boolean isEndOfStream(RowData row) {
    return false;
  }

  @Override
  public TypeInformation<RowData> getProducedType() {
    return produced;
  }
}
