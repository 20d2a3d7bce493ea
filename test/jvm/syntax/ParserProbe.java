import java.io.File;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.internal.TableEnvironmentInternal;

/**
 * Hands each text of one JSON file to Flink's parser alone, and writes to another those that it accepts, each with its
 * tree as Flink prints it. A text with the sign below is tried with each of Flink's keywords in that place.
 */
public final class ParserProbe {
  private static final String KEYWORD = "\u00a7";

  public static void main(String[] args) throws Exception {
    // The planner's classes are in a class loader of their own.
    Object flink = ((TableEnvironmentInternal) TableEnvironment.create(EnvironmentSettings.inStreamingMode())).getParser();
    Object calcite = ((Supplier<?>) field(flink.getClass(), "calciteParserSupplier").get(flink)).get();
    Object client = field(flink.getClass(), "EXTENDED_PARSER").get(null);
    Class<?> constants = flink.getClass().getClassLoader().loadClass("org.apache.flink.sql.parser.impl.FlinkSqlParserImplConstants");
    String[] tokens = (String[]) field(constants, "tokenImage").get(null);
    Method parse = calcite.getClass().getMethod("parse", String.class);
    Method parseCommand = client.getClass().getMethod("parse", String.class);

    ObjectMapper json = new ObjectMapper();
    Map<String, String> accepted = new LinkedHashMap<>();
    for (JsonNode template : json.readTree(new File(args[0]))) {
      for (String token : template.asText().contains(KEYWORD) ? tokens : new String[] {"\"A\""}) {
        if (!token.matches("\"\\w+\"")) {
          continue;
        }
        String sql = template.asText().replace(KEYWORD, token.replace("\"", ""));
        try {
          boolean command = ((Optional<?>) parseCommand.invoke(client, sql)).isPresent();
          accepted.put(sql, command ? "" : print(parse.invoke(calcite, sql)));
        } catch (InvocationTargetException refused) {
          continue;
        }
      }
    }
    json.writeValue(new File(args[1]), accepted);
    System.exit(0);
  }

  private static String print(Object tree) {
    try {
      return tree.toString();
    } catch (RuntimeException | AssertionError unprintable) {
      return "";
    }
  }

  private static Field field(Class<?> type, String name) throws NoSuchFieldException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
