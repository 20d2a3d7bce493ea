package flinkhudi.write;

import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;

/** Lays a row out as its table is stored, with NULL in the columns that are no longer declared. */
final class Arrangement implements MapFunction<RowData, RowData> {
  private static final long serialVersionUID = 1L;

  private final Columns declared;
  /** For each stored column, its place among the declared ones, or -1. */
  private final int[] places;

  Arrangement(Columns declared, Columns stored) {
    this.declared = declared;
    places = stored.type.getFieldNames().stream().mapToInt(declared.type::getFieldIndex).toArray();
  }

  @Override
  public RowData map(RowData row) {
    GenericRowData stored = new GenericRowData(row.getRowKind(), places.length);
    for (int at = 0; at < places.length; at++) {
      stored.setField(at, places[at] < 0 ? null : declared.get(row, places[at]));
    }
    return stored;
  }
}
