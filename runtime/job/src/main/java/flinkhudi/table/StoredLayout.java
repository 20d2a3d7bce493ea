package flinkhudi.table;

import flinkhudi.Internals;
import flinkhudi.hudi.StoredTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.TableDescriptor;
import org.apache.flink.table.catalog.CatalogTable;
import org.apache.flink.table.catalog.Column;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.connector.Projection;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.abilities.SupportsProjectionPushDown;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.utils.LogicalTypeParser;
import org.apache.flink.table.types.utils.TypeConversions;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.configuration.HadoopConfigurations;
import org.apache.hudi.util.StreamerUtil;

/**
 * Hudi finds a column by its place. A table with {@code columnsByName} is therefore shown to Hudi with the columns that
 * it has stored, in their order, and then the new ones. The query still sees those that are declared.
 */
public final class StoredLayout {
  private static final String OPTION = "flink-hudi.columns-by-name";

  private StoredLayout() {
  }

  static boolean isByName(ResolvedCatalogTable table) {
    return Boolean.parseBoolean(table.getOptions().get(OPTION));
  }

  /** The table itself, if it is laid out as it is declared. */
  public static ResolvedCatalogTable of(ResolvedCatalogTable table) {
    if (!isByName(table)) {
      return table;
    }
    ResolvedSchema declared = table.getResolvedSchema();
    Map<String, Column> columns = new LinkedHashMap<>();
    stored(table).forEach((name, type) -> columns.put(name, declared.getColumn(name).orElseGet(() ->
        Column.physical(name, TypeConversions.fromLogicalToDataType(
            LogicalTypeParser.parse(type, StoredLayout.class.getClassLoader()))))));
    declared.getColumns().forEach(column -> columns.putIfAbsent(column.getName(), column));
    ResolvedSchema schema = new ResolvedSchema(List.copyOf(columns.values()), declared.getWatermarkSpecs(),
        declared.getPrimaryKey().orElse(null));
    if (physicalNames(schema).equals(physicalNames(declared))) {
      return table;
    }
    CatalogTable origin = TableDescriptor.forConnector("hudi")
        .schema(Schema.newBuilder().fromResolvedSchema(schema).build())
        .partitionedBy(table.getPartitionKeys().toArray(new String[0])).build().toCatalogTable();
    return new ResolvedCatalogTable(origin.copy(table.getOptions()), schema);
  }

  private static Map<String, String> stored(ResolvedCatalogTable table) {
    String path = table.getOptions().get("path");
    var hadoop = HadoopConfigurations.getHadoopConf(Configuration.fromMap(table.getOptions()));
    try {
      HoodieTableMetaClient stored =
          StoredTable.read(path, hadoop) == null ? null : StreamerUtil.createMetaClient(path, hadoop);
      return stored == null || stored.getCommitsTimeline().filterCompletedInstants().empty()
          ? Map.of() : AvroColumns.of(stored);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> physicalNames(ResolvedSchema schema) {
    return DataType.getFieldNames(schema.toPhysicalRowDataType());
  }

  /** @param hudi Makes the source of a table. */
  public static DynamicTableSource reading(ResolvedCatalogTable declared,
      Function<ResolvedCatalogTable, DynamicTableSource> hudi) {
    ResolvedCatalogTable stored = of(declared);
    DynamicTableSource source = hudi.apply(stored);
    if (stored == declared) {
      return source;
    }
    int[] places = physicalNames(declared.getResolvedSchema()).stream()
        .mapToInt(physicalNames(stored.getResolvedSchema())::indexOf).toArray();
    DynamicTableSource mapped = mapping(source, places);
    ((SupportsProjectionPushDown) mapped).applyProjection(
        Projection.of(IntStream.range(0, places.length).toArray()).toNestedIndexes(),
        declared.getResolvedSchema().toPhysicalRowDataType());
    return mapped;
  }

  /** Hudi takes each projection as one of the whole table, and none that is nested. */
  private static DynamicTableSource mapping(Object source, int[] places) {
    return (DynamicTableSource) Internals.proxy(source, (self, method, arguments) -> {
      if ("equals".equals(method.getName())) {
        return self == arguments[0];
      } else if ("applyProjection".equals(method.getName())) {
        arguments[0] = Arrays.stream((int[][]) arguments[0]).map(path -> new int[] {places[path[0]]})
            .toArray(int[][]::new);
      }
      Object result = Internals.invoke(method, source, arguments);
      return "copy".equals(method.getName()) ? mapping(result, places) : result;
    });
  }
}
