package flinkhudi.restore;

import flinkhudi.Internals;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.flink.api.common.state.StateTtlConfig;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.util.RowDataUtil;
import org.apache.flink.table.data.utils.ProjectedRowData;
import org.apache.flink.table.runtime.generated.GeneratedRecordEqualiser;
import org.apache.flink.table.runtime.operators.sink.SinkUpsertMaterializer;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.types.RowKind;

/**
 * Flink's materializer, for a sink whose columns an edit has added or computes in another way. Flink finds a row that
 * is taken back by all its values, so it would not find one from before the edit, and would never delete it. This
 * finds such a row by the other columns.
 */
final class LenientMaterializer extends SinkUpsertMaterializer {
  private static final long serialVersionUID = 1L;

  private final int[] steady;
  private transient ValueState<List<RowData>> rows;
  private transient RowDataSerializer copier;
  private transient Comparer whole;
  private transient Comparer partly;

  /** @param steady The columns that no edit has touched. */
  LenientMaterializer(SinkUpsertMaterializer flinks, int[] steady) {
    super((StateTtlConfig) Internals.get(flinks, "ttlConfig"), (RowDataSerializer) Internals.get(flinks, "serializer"),
        (GeneratedRecordEqualiser) Internals.get(flinks, "generatedRecordEqualiser"),
        (GeneratedRecordEqualiser) Internals.get(flinks, "generatedUpsertKeyEqualiser"),
        (int[]) Internals.get(flinks, "inputUpsertKey"));
    this.steady = steady;
  }

  @Override
  @SuppressWarnings("unchecked")
  public void open() throws Exception {
    super.open();
    rows = (ValueState<List<RowData>>) Internals.get(this, "state");
    copier = (RowDataSerializer) Internals.get(this, "serializer");
    LogicalType[] types = Conversion.typesOf(copier);
    whole = new Comparer(types, IntStream.range(0, types.length).toArray());
    partly = new Comparer(types, steady);
  }

  @Override
  public void processElement(StreamRecord<RowData> record) throws Exception {
    RowData row = record.getValue();
    List<RowData> stored = RowDataUtil.isRetractMsg(row) ? rows.value() : null;
    Optional<RowData> older =
        stored == null || whole.find(row, stored).isPresent() ? Optional.empty() : partly.find(row, stored);
    older.map(copier::copy).ifPresent(found -> {
      found.setRowKind(row.getRowKind());
      record.replace(found);
    });
    super.processElement(record);
  }

  /** Compares rows by some of their columns. */
  private static final class Comparer {
    private final RowDataSerializer binary;
    private final ProjectedRowData projection;

    Comparer(LogicalType[] types, int[] columns) {
      binary = new RowDataSerializer(IntStream.of(columns).mapToObj(at -> types[at]).toArray(LogicalType[]::new));
      projection = ProjectedRowData.from(columns);
    }

    Optional<RowData> find(RowData row, List<RowData> stored) {
      RowData wanted = bytesOf(row);
      return stored.stream().filter(each -> bytesOf(each).equals(wanted)).findFirst();
    }

    private RowData bytesOf(RowData row) {
      RowData bytes = binary.toBinaryRow(projection.replaceRow(row)).copy();
      bytes.setRowKind(RowKind.INSERT);
      return bytes;
    }
  }
}
