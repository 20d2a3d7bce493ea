package flinkhudi.table;

import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.Refusal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.slf4j.LoggerFactory;

/** Looks for a JDBC table and its columns. The connector would run, and fail only at its first row. */
final class DatabaseCheck {
  /** The SQLSTATE of a missing right, which a role that may only insert gets for this query. */
  private static final String NOT_ALLOWED = "42501";

  private DatabaseCheck() {
  }

  static void run(TableEnvironment environment, JsonNode entry) {
    String name = Json.text(entry, "name");
    ResolvedCatalogTable table = Declaration.find(environment, Declaration.identifier(name));
    if (table == null) {
      return;
    }
    Map<String, String> options = table.getOptions();
    String url = options.get("url");
    // As the connector's dialects do.
    UnaryOperator<String> quote = url.matches("jdbc:(mysql|oceanbase):.*") ? it -> "`" + it + "`" : it -> it;
    String query = Json.texts(entry, "columns").stream().map(quote)
        .collect(Collectors.joining(", ", "SELECT ", " FROM " + quote.apply(options.get("table-name")) + " WHERE 1=0"));
    try (Connection connection = DriverManager.getConnection(url, options.get("username"), options.get("password"));
        Statement statement = connection.createStatement()) {
      statement.execute(query);
    } catch (SQLException e) {
      String state = String.valueOf(e.getSQLState());
      if (state.startsWith("42") && !NOT_ALLOWED.equals(state)) {
        throw new Refusal("The database lacks the table " + options.get("table-name") + " of " + name
            + ", or one of its columns. Create it there first. " + Errors.describe(e));
      }
      // A database that is down must not keep a JobManager from recovering its job.
      LoggerFactory.getLogger(DatabaseCheck.class).warn("{} was not checked. {}", name, Errors.describe(e));
    }
  }
}
