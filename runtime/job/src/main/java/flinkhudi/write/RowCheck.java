package flinkhudi.write;

import flinkhudi.BadValue;
import flinkhudi.RowJudge;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.api.config.ExecutionConfigOptions;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.data.ArrayData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.MapData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.types.RowKind;
import org.apache.hudi.configuration.FlinkOptions;

/** Finds the values that a Hudi table would not give back as they came. */
public final class RowCheck implements RowJudge {
  private static final long serialVersionUID = 1L;

  public final String table;
  public final Columns columns;
  /** Null for a table that keeps its partitions. */
  private final ExpiredRows expired;
  private final List<String> names;
  private final int[] notNull;
  /** The columns with a NOT NULL somewhere inside. */
  private final int[] nested;
  private final boolean[] inKey;
  private final KeyText keyText;
  private final PartitionPaths paths;

  /** {@code options} are as Hudi's factory derives them. */
  public RowCheck(Configuration options, ResolvedCatalogTable declared, ReadableConfig settings) {
    table = options.get(FlinkOptions.TABLE_NAME);
    columns = new Columns(declared, options);
    expired = ExpiredRows.of(options, columns);
    names = columns.type.getFieldNames();
    boolean dropsNulls = settings.get(ExecutionConfigOptions.TABLE_EXEC_SINK_NOT_NULL_ENFORCER)
        == ExecutionConfigOptions.NotNullEnforcer.DROP;
    notNull = all().filter(at -> !dropsNulls && !columns.type.getTypeAt(at).isNullable()).toArray();
    nested = all().filter(at -> hasInnerNotNull(columns.type.getTypeAt(at))).toArray();
    inKey = new boolean[names.size()];
    Arrays.stream(columns.key).forEach(at -> inKey[at] = true);
    keyText = new KeyText(options, columns);
    paths = new PartitionPaths(options, columns.partition.length);
  }

  public boolean isExpired(RowData row) {
    return expired != null && expired.holds(row);
  }

  private IntStream all() {
    return IntStream.range(0, names.size());
  }

  private static boolean hasInnerNotNull(LogicalType type) {
    return type.is(LogicalTypeRoot.MAP)
        || type.getChildren().stream().anyMatch(child -> !child.isNullable() || hasInnerNotNull(child));
  }

  @Override
  public BadValue faultOf(RowData row) {
    return faultOf(row, false, null);
  }

  /** @param known Which of the columns the row has, or null for all. */
  BadValue faultOf(RowData row, boolean keyOnly, boolean[] known) {
    for (int at : notNull) {
      if (row.isNullAt(at) && (known == null || known[at]) && (!keyOnly || inKey[at])) {
        return new BadValue("of " + table + " is NOT NULL, and would get NULL").in(names.get(at));
      }
    }
    BadValue fault = columns.key.length == 0 ? null : keyText.faultOf(columns.get(row, columns.key));
    return fault != null || keyOnly ? fault : valueFault(row);
  }

  private BadValue valueFault(RowData row) {
    for (int at : columns.partition) {
      Object value = columns.get(row, at);
      BadValue fault = value instanceof StringData ? paths.faultOf(names.get(at), value.toString()) : null;
      if (fault != null) {
        return fault.in(names.get(at));
      }
    }
    for (int at : nested) {
      if (!row.isNullAt(at) && !isWhole(columns.get(row, at), columns.type.getTypeAt(at))) {
        return new BadValue("of " + table + " would get NULL as a map's key, or where it is declared NOT NULL")
            .in(names.get(at));
      }
    }
    return null;
  }

  private static boolean isWhole(Object value, LogicalType type) {
    List<LogicalType> inner = type.getChildren();
    if (value == null || !type.is(LogicalTypeFamily.CONSTRUCTED)) {
      return value != null || type.isNullable();
    } else if (value instanceof RowData) {
      return IntStream.range(0, inner.size()).allMatch(at -> isWhole(
          RowData.createFieldGetter(inner.get(at).copy(true), at).getFieldOrNull((RowData) value), inner.get(at)));
    } else if (value instanceof MapData) {
      return areWhole(((MapData) value).keyArray(), inner.get(0).copy(false))
          && (inner.size() == 1 || areWhole(((MapData) value).valueArray(), inner.get(1)));
    }
    return areWhole((ArrayData) value, inner.get(0));
  }

  private static boolean areWhole(ArrayData elements, LogicalType type) {
    ArrayData.ElementGetter getter = ArrayData.createElementGetter(type.copy(true));
    return IntStream.range(0, elements.size()).allMatch(at -> isWhole(getter.getElementOrNull(elements, at), type));
  }

  /** The same check on a source's rows. {@code copied} gives a source's column for some of the table's. */
  public RowJudge ofCopies(ResolvedCatalogTable source, JsonNode copied) {
    RowType from = Columns.typeOf(source);
    RowData.FieldGetter[] getters = new RowData.FieldGetter[names.size()];
    boolean[] known = new boolean[names.size()];
    for (int at = 0; at < names.size(); at++) {
      int position = from.getFieldIndex(copied.path(names.get(at)).asText());
      known[at] = position >= 0;
      getters[at] = known[at] ? RowData.createFieldGetter(from.getTypeAt(position).copy(true), position) : null;
    }
    return row -> {
      GenericRowData copy = new GenericRowData(getters.length);
      for (int at = 0; at < getters.length; at++) {
        copy.setField(at, known[at] ? getters[at].getFieldOrNull(row) : null);
      }
      return row.getRowKind() == RowKind.UPDATE_BEFORE ? null : faultOf(copy, Columns.isRemoval(row), known);
    };
  }
}
