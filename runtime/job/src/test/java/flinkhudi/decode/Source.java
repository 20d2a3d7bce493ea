package flinkhudi.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import flinkhudi.Origin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.data.GenericMapData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeParser;
import org.apache.flink.util.UserCodeClassLoader;

/** Decodes messages as a KafkaSource does. In JSON given to it, ' stands for ". */
final class Source {
  private final ExactDeserializer deserializer;

  /** @param terms The fields of the source's settings, such as its key and its decoding. */
  Source(String format, String columns, String terms, String options, String... metadata) {
    String settings =
        "{'format': '" + format + "', 'upsert': false, 'source': {" + terms + "}, 'options': {" + options + "}}";
    deserializer = new ExactDeserializer(settings.replace('\'', '"'), typeOf(columns), List.of(metadata), null);
    try {
      deserializer.open(new DeserializationSchema.InitializationContext() {
        @Override
        public MetricGroup getMetricGroup() {
          return new UnregisteredMetricsGroup();
        }

        @Override
        public UserCodeClassLoader getUserCodeClassLoader() {
          return null;
        }
      });
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static RowType typeOf(String columns) {
    return (RowType) LogicalTypeParser.parse("ROW<" + columns + ">", Source.class.getClassLoader());
  }

  /** What a JSON value becomes in a column v of that type, or the problem with it. */
  static String value(String type, String json, String decoding) {
    return valueIn(new Source("json", "v " + type, "'decoding': {" + decoding + "}", "").read("{'v': " + json + "}"));
  }

  static String value(String type, String json) {
    return value(type, json, "");
  }

  static String valueIn(String result) {
    return result.replaceFirst("^\\+I\\((.*)\\)$", "$1").replace("The column \"v\" ", "");
  }

  String read(String text) {
    return read(text.replace('\'', '"').getBytes(UTF_8));
  }

  /** The rows, or the first sentence of the fault. "(stops)" marks a fault that no source may skip. */
  String read(byte[] message) {
    List<RowData> rows = new ArrayList<>();
    List<String> results = new ArrayList<>();
    Origin.CURRENT.set(fault ->
        results.add(fault.getMessage().replaceFirst("\\.( .*)?$", "") + (fault.isSkippable() ? "" : " (stops)")));
    try {
      deserializer.deserialize(message, new ListCollector<>(rows));
    } finally {
      Origin.CURRENT.remove();
    }
    rows.forEach(row -> results.add(row.getRowKind().shortString() + show(row)));
    return String.join(" ", results);
  }

  private static String show(Object value) {
    if (value instanceof GenericRowData) {
      GenericRowData row = (GenericRowData) value;
      return IntStream.range(0, row.getArity()).mapToObj(at -> show(row.getField(at)))
          .collect(Collectors.joining(", ", "(", ")"));
    } else if (value instanceof GenericArrayData) {
      return Arrays.toString(Stream.of(((GenericArrayData) value).toObjectArray()).map(Source::show).toArray());
    } else if (value instanceof GenericMapData) {
      GenericMapData map = (GenericMapData) value;
      return Stream.of(((GenericArrayData) map.keyArray()).toObjectArray()).map(key -> key + "=" + show(map.get(key)))
          .sorted().collect(Collectors.joining(", ", "{", "}"));
    }
    return value instanceof byte[] ? Arrays.toString((byte[]) value) : String.valueOf(value);
  }
}
