import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.flink.formats.common.TimestampFormat;
import org.apache.flink.formats.json.JsonFormatOptions.MapNullKeyMode;
import org.apache.flink.formats.json.RowDataToJsonConverters;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.table.api.internal.TableResultInternal;
import org.apache.flink.table.data.RowData;
import org.apache.flink.util.CloseableIterator;

/**
 * Runs batch Flink SQL for the tests, and stays up so that only the first query pays for a cold JVM.
 *
 * <p>A request is a JSON array of statements. The response has one line for each row of the last
 * one, as Flink's JSON format writes it.
 */
public final class TableReader {
  private static final ObjectMapper JSON = new ObjectMapper();

  private TableReader() {}

  public static void main(String[] args) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(args[0], Integer.parseInt(args[1])), 0);
    server.createContext("/", TableReader::serve);
    server.start();
  }

  private static void serve(HttpExchange exchange) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(body, true, StandardCharsets.UTF_8);
    int status = 200;
    try {
      print(execute(JSON.readTree(exchange.getRequestBody())), out);
    } catch (Exception | LinkageError e) {
      status = 500;
      body.reset();
      e.printStackTrace();
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        out.println(cause);
      }
    }
    exchange.sendResponseHeaders(status, 0);
    body.writeTo(exchange.getResponseBody());
    exchange.close();
  }

  private static TableResult execute(JsonNode statements) {
    TableEnvironment tables = TableEnvironment.create(EnvironmentSettings.inBatchMode());
    tables.getConfig().set("parallelism.default", "1").set("table.local-time-zone", "UTC");
    TableResult result = null;
    for (JsonNode statement : statements) {
      result = tables.executeSql(statement.asText());
    }
    return result;
  }

  private static void print(TableResult result, PrintStream out) throws Exception {
    RowDataToJsonConverters.RowDataToJsonConverter toJson =
        converters()
            .createConverter(result.getResolvedSchema().toPhysicalRowDataType().getLogicalType());
    try (CloseableIterator<RowData> rows = ((TableResultInternal) result).collectInternal()) {
      while (rows.hasNext()) {
        out.println(JSON.writeValueAsString(toJson.convert(JSON, null, rows.next())));
      }
    }
  }

  /** Flink 1.20's constructor has a fourth parameter, for leaving out nulls. */
  private static RowDataToJsonConverters converters() throws ReflectiveOperationException {
    var constructor = RowDataToJsonConverters.class.getConstructors()[0];
    Object[] arguments = {TimestampFormat.SQL, MapNullKeyMode.LITERAL, "null", false};
    return (RowDataToJsonConverters)
        constructor.newInstance(Arrays.copyOf(arguments, constructor.getParameterCount()));
  }
}
