package flinkhudi.table;

import static flinkhudi.hudi.HudiRelease.HUDI;
import static flinkhudi.table.AvroColumns.NOT_NULL;

import flinkhudi.hudi.HudiCalls;
import flinkhudi.plan.Term;
import flinkhudi.plan.Widening;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.configuration.OptionsResolver;
import org.apache.hudi.util.StreamerUtil;

/** Compares the Avro schema that the writer would commit with the latest commit's. */
final class SchemaCheck {
  private SchemaCheck() {
  }

  /**
   * The only changes that pass are nullable columns at the end, and longer decimals. Under {@link StoredLayout} the
   * order is free, and a nullable column may be left out.
   */
  static void run(Declaration declared, HoodieTableMetaClient table, Differences differences) throws IOException {
    Map<String, String> before = AvroColumns.of(table);
    Map<String, String> after =
        AvroColumns.in(HudiCalls.invoke(StreamerUtil.class, null, "getSourceSchema", declared.options()));
    boolean byName = StoredLayout.isByName(declared.table());
    before.forEach((name, type) -> {
      String declaredType = after.getOrDefault(name, byName && !type.endsWith(NOT_NULL) ? type : "none");
      // Flink makes a key column NOT NULL, where other engines leave it nullable.
      boolean isKeyed = declared.key().contains(name) && (type + NOT_NULL).equals(declaredType);
      if (!isKeyed && !mayGrow(declared, name, type, declaredType)) {
        differences.compare("column " + name, type, declaredType);
      }
    });
    after.forEach((name, type) -> {
      if (!before.containsKey(name) && type.endsWith(NOT_NULL)) {
        differences.add("column " + name, "none", type + ". A new column must be nullable");
      }
    });
    List<String> kept = before.keySet().stream().filter(after::containsKey).collect(Collectors.toList());
    List<String> order = new ArrayList<>(after.keySet());
    if (!byName && !order.subList(0, kept.size()).equals(kept)) {
      differences.add("column order", Differences.names(new ArrayList<>(before.keySet())),
          Differences.names(order) + ". A new column must come last");
    }
  }

  /** Hudi's reader for Flink takes no other wider type than a longer decimal. */
  private static boolean mayGrow(Declaration declared, String name, String from, String to) {
    boolean isLonger = from.startsWith("DECIMAL") && from.endsWith(NOT_NULL) == to.endsWith(NOT_NULL)
        && Widening.holds(Term.plain(from), Term.plain(to));
    return isLonger
        && Stream.of(declared.key(), declared.orderingFields(), declared.partitionFields())
            .noneMatch(columns -> columns.contains(name))
        && (HUDI.readsShorterDecimalsInLogs() || OptionsResolver.isCowTable(declared.options())
            || bytesOf(from) == bytesOf(to));
  }

  /** How many bytes Avro stores a decimal in. */
  private static int bytesOf(String decimal) {
    return BigInteger.TEN.pow(Integer.parseInt(decimal.split("[(,]")[1])).bitLength() / Byte.SIZE + 1;
  }
}
