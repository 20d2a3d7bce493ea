package flinkhudi.write;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.catalog.CatalogTable;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeParser;
import org.apache.flink.types.RowKind;

/** Declares a Hudi table t, and makes rows for it. */
final class Tables {
  private Tables() {
  }

  static RowCheck check(String columns, String key, String partition, Map<String, String> more) {
    RowType type = (RowType) LogicalTypeParser.parse("ROW<" + columns + ">", Tables.class.getClassLoader());
    ResolvedSchema schema = ResolvedSchema.physical(type.getFieldNames(),
        type.getChildren().stream().map(DataTypes::of).collect(Collectors.toList()));
    Map<String, String> options = new HashMap<>(Map.of("path", "s3a://lake/t", "hoodie.table.name", "t",
        "hoodie.datasource.write.recordkey.field", key, "hoodie.datasource.write.partitionpath.field", partition));
    options.putAll(more);
    CatalogTable table = CatalogTable.of(Schema.newBuilder().build(), null, List.of(), options);
    return new RowCheck(Configuration.fromMap(options), new ResolvedCatalogTable(table, schema), new Configuration());
  }

  static GenericRowData row(RowKind kind, Object... values) {
    return GenericRowData.ofKind(kind,
        Stream.of(values).map(it -> it instanceof String ? StringData.fromString((String) it) : it).toArray());
  }
}
