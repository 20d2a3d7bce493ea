package flinkhudi.write;

import static flinkhudi.hudi.HudiRelease.HUDI;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.catalog.Column;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.types.logical.IntType;
import org.apache.flink.table.types.logical.LocalZonedTimestampType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.MapType;
import org.apache.flink.table.types.logical.MultisetType;
import org.apache.flink.table.types.logical.TimestampType;
import org.apache.flink.table.types.logical.utils.LogicalTypeDuplicator;
import org.apache.flink.table.types.utils.TypeConversions;
import org.apache.hudi.configuration.OptionsResolver;

/**
 * The types that Hudi's Parquet writer is shown. They hold the same bytes as the declared ones, and the table's own
 * schema stays as declared.
 */
final class WrittenTypes extends LogicalTypeDuplicator {
  private WrittenTypes() {
  }

  static ResolvedSchema of(ResolvedSchema declared, Configuration options) {
    boolean loosens = HUDI.spreadsNotNullInwards()
        && (OptionsResolver.isAppendMode(options) || OptionsResolver.isBulkInsertOperation(options));
    List<Column> columns = declared.getColumns().stream().map(column -> {
      LogicalType type = column.getDataType().getLogicalType().accept(new WrittenTypes());
      boolean nullable = type.isNullable() || loosens && type.is(LogicalTypeFamily.CONSTRUCTED);
      return column.isPhysical() ? column.copy(TypeConversions.fromLogicalToDataType(type.copy(nullable))) : column;
    }).collect(Collectors.toList());
    return new ResolvedSchema(columns, declared.getWatermarkSpecs(), declared.getPrimaryKey().orElse(null));
  }

  /** Any other precision is written as INT96, which no compaction can read. */
  private static int stored(int precision) {
    return precision <= 3 ? 3 : Math.max(precision, 6);
  }

  @Override
  public LogicalType visit(MultisetType type) {
    return new MapType(type.isNullable(), type.getElementType(), new IntType());
  }

  @Override
  public LogicalType visit(TimestampType type) {
    return new TimestampType(type.isNullable(), stored(type.getPrecision()));
  }

  @Override
  public LogicalType visit(LocalZonedTimestampType type) {
    return new LocalZonedTimestampType(type.isNullable(), stored(type.getPrecision()));
  }
}
