package flinkhudi.repair;

import flinkhudi.restore.Conversion;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeParser;
import org.apache.flink.types.RowKind;

/** One file of a repair's rows, read as the table is stored now. That may have gained columns or digits since. */
final class Part implements Closeable {
  final Repair repair;
  final String name;

  private final RowType stored;
  private final RowDataSerializer serializer;
  private final List<RowData.FieldGetter> getters = new ArrayList<>();
  private DataInputViewStreamWrapper in;

  Part(Repair repair, String name, String type, RowType stored) {
    this.repair = repair;
    this.name = name;
    this.stored = stored;
    RowType staged = (RowType) LogicalTypeParser.parse(type, Part.class.getClassLoader());
    serializer = new RowDataSerializer(staged);
    for (String column : stored.getFieldNames()) {
      int at = staged.getFieldIndex(column);
      getters.add(at < 0 ? row -> null : RowData.createFieldGetter(staged.getTypeAt(at).copy(true), at));
    }
  }

  /** Null at the end. */
  RowData next() throws IOException {
    if (in == null) {
      in = new DataInputViewStreamWrapper(new BufferedInputStream(
          new GZIPInputStream(repair.notes.storage.open(repair.path(Repair.ROWS + "/" + name)))));
    }
    if (!in.readBoolean()) {
      return null;
    }
    RowData staged = serializer.deserialize(in);
    GenericRowData row = new GenericRowData(repair.erases ? RowKind.DELETE : RowKind.INSERT, getters.size());
    for (int at = 0; at < getters.size(); at++) {
      Object value = getters.get(at).getFieldOrNull(staged);
      row.setField(at, value instanceof DecimalData ? Conversion.widened(value, stored.getTypeAt(at)) : value);
    }
    return row;
  }

  @Override
  public void close() throws IOException {
    if (in != null) {
      in.close();
    }
  }
}
