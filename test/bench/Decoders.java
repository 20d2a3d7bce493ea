import flinkhudi.Json;
import flinkhudi.decode.ExactFormatFactory;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.connector.format.DecodingFormat;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.factories.DeserializationFormatFactory;
import org.apache.flink.table.factories.DynamicTableFactory;
import org.apache.flink.table.factories.FactoryUtil;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.utils.LogicalTypeParser;
import org.apache.flink.table.types.utils.TypeConversions;

/** Decodes a file's lines over and over on one thread, and prints the rows of one pass and the median records a second. */
public final class Decoders {
  private static final ClassLoader LOADER = Decoders.class.getClassLoader();
  private static final int WARM_UPS = 4;
  private static final int ROUNDS = 7;

  public static void main(String[] args) throws Exception {
    JsonNode task = Json.parse(Files.readString(Path.of(args[0])));
    byte[][] messages = Files.readAllLines(Path.of(task.get("messages").asText())).stream()
        .map(line -> line.getBytes(StandardCharsets.UTF_8)).toArray(byte[][]::new);
    DeserializationSchema<RowData> decoder = decoderOf(task);
    List<RowData> rows = new ArrayList<>();
    ListCollector<RowData> out = new ListCollector<>(rows);
    double[] rates = new double[ROUNDS];
    long rowsOfAPass = 0;
    for (int round = -WARM_UPS; round < ROUNDS; round++) {
      long start = System.nanoTime();
      long records = 0;
      for (; System.nanoTime() - start < 1e9; records += messages.length) {
        rowsOfAPass = 0;
        for (byte[] message : messages) {
          rows.clear();
          decoder.deserialize(message, out);
          rowsOfAPass += rows.size();
        }
      }
      rates[Math.max(0, round)] = records * 1e9 / (System.nanoTime() - start);
    }
    Arrays.sort(rates);
    System.out.println("{\"rows\": " + rowsOfAPass + ", \"rate\": " + rates[ROUNDS / 2] + "}");
  }

  private static DeserializationSchema<RowData> decoderOf(JsonNode task) throws Exception {
    Map<String, String> options = new HashMap<>();
    task.get("options").fields().forEachRemaining(each -> options.put(each.getKey(), each.getValue().asText()));
    if (task.get("ours").asBoolean()) {
      options.putAll(ExactFormatFactory.replacing(options, Json.parse("{}")));
    }
    String format = options.get("format");
    Configuration own = new Configuration();
    options.forEach((key, value) -> {
      if (key.startsWith(format + ".")) {
        own.setString(key.substring(format.length() + 1), value);
      }
    });
    DecodingFormat<DeserializationSchema<RowData>> decoding = FactoryUtil
        .discoverFactory(LOADER, DeserializationFormatFactory.class, format)
        .createDecodingFormat(answering(DynamicTableFactory.Context.class, () -> LOADER), own);
    decoding.applyReadableMetadata(Json.textsOrNone(task, "metadata"));
    LogicalType type = LogicalTypeParser.parse("ROW<" + task.get("columns").asText() + ">", LOADER);
    DeserializationSchema<RowData> decoder = decoding.createRuntimeDecoder(
        answering(DynamicTableSource.Context.class, () -> InternalTypeInfo.of(type)),
        TypeConversions.fromLogicalToDataType(type));
    decoder.open(answering(DeserializationSchema.InitializationContext.class, UnregisteredMetricsGroup::new));
    return decoder;
  }

  /** The formats call one method of each of these contexts. */
  private static <T> T answering(Class<T> context, Supplier<?> answer) {
    return context.cast(Proxy.newProxyInstance(LOADER, new Class<?>[] {context}, (self, method, given) -> answer.get()));
  }
}
