package flinkhudi.write;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.types.RowKind;
import org.apache.hudi.configuration.FlinkOptions;

/** A table's stored columns, and the positions of those that find a row. */
public final class Columns implements Serializable {
  private static final long serialVersionUID = 1L;

  public final RowType type;
  public final int[] key;
  public final int[] partition;
  /** Unlike Flink's own for a NOT NULL column, these look for NULL. */
  private final RowData.FieldGetter[] getters;

  Columns(ResolvedCatalogTable table, Configuration options) {
    type = typeOf(table);
    key = positionsOf(options.getOptional(FlinkOptions.RECORD_KEY_FIELD).orElse(""));
    partition = positionsOf(options.get(FlinkOptions.PARTITION_PATH_FIELD));
    getters = IntStream.range(0, type.getFieldCount())
        .mapToObj(at -> RowData.createFieldGetter(type.getTypeAt(at).copy(true), at))
        .toArray(RowData.FieldGetter[]::new);
  }

  public static RowType typeOf(ResolvedCatalogTable table) {
    return (RowType) table.getResolvedSchema().toPhysicalRowDataType().notNull().getLogicalType();
  }

  public static boolean isRemoval(RowData row) {
    return row.getRowKind() == RowKind.DELETE || row.getRowKind() == RowKind.UPDATE_BEFORE;
  }

  /** Compares two values of a precombine column. */
  @SuppressWarnings("unchecked")
  public static boolean isOlder(Object version, Object than) {
    return version != null && than != null && ((Comparable<Object>) version).compareTo(than) < 0;
  }

  private int[] positionsOf(String list) {
    List<String> names = type.getFieldNames();
    return Arrays.stream(list.split(",")).mapToInt(name -> names.indexOf(name.strip())).filter(at -> at >= 0).toArray();
  }

  public List<String> partitionNames() {
    return Arrays.stream(partition).mapToObj(type.getFieldNames()::get).collect(Collectors.toList());
  }

  /** The position of the precombine column. -1 if there is none, or if its values have no order. */
  public int versionAt(String precombine) {
    int at = type.getFieldIndex(precombine);
    return at >= 0 && !type.getTypeAt(at).isAnyOf(LogicalTypeFamily.CONSTRUCTED, LogicalTypeFamily.BINARY_STRING) ? at
        : -1;
  }

  public LogicalType[] typesAt(int[] positions) {
    return Arrays.stream(positions).mapToObj(type::getTypeAt).toArray(LogicalType[]::new);
  }

  public Object get(RowData row, int at) {
    return getters[at].getFieldOrNull(row);
  }

  public Object[] get(RowData row, int[] positions) {
    Object[] values = new Object[positions.length];
    for (int index = 0; index < positions.length; index++) {
      values[index] = get(row, positions[index]);
    }
    return values;
  }

  GenericRowData copy(RowData row) {
    GenericRowData copy = new GenericRowData(row.getRowKind(), getters.length);
    for (int at = 0; at < getters.length; at++) {
      copy.setField(at, get(row, at));
    }
    return copy;
  }
}
