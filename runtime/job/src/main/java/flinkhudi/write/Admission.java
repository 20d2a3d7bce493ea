package flinkhudi.write;

import flinkhudi.BadValue;
import flinkhudi.Blanks;
import flinkhudi.Internals;
import flinkhudi.Origin;
import flinkhudi.Refusal;
import flinkhudi.flink.Operators;
import java.io.Serializable;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.util.StreamRecordCollector;
import org.apache.flink.types.RowKind;

/** Keeps the rows that fail {@link RowCheck} out of a table. */
final class Admission implements Serializable {
  private static final long serialVersionUID = 1L;

  private final RowCheck check;
  /** Whether {@link KeyOrder} follows, which needs only the key of a delete or a retraction. */
  private final boolean ordered;

  Admission(RowCheck check, boolean ordered) {
    this.check = check;
    this.ordered = ordered;
  }

  /** Null for a row that its source skips, or whose partition has expired. */
  RowData admit(RowData row) {
    boolean keyOnly = ordered && Columns.isRemoval(row);
    BadValue fault = check.faultOf(row, keyOnly, null);
    if (fault == null) {
      return keyOnly ? filled(row) : ordered || !check.isExpired(row) ? row : null;
    }
    Origin origin = Origin.CURRENT.get();
    if (origin == null) {
      throw new Refusal("The table " + check.table + " cannot take a row. " + fault.getMessage() + " Nothing is lost."
          + " The row comes from no single record, so correct the query, or have it filter such rows out.");
    }
    // An update's retraction has passed already, so skipping its new half would leave the row deleted.
    origin.reject(row.getRowKind() == RowKind.UPDATE_AFTER ? fault.unskippable() : fault);
    return null;
  }

  /** Neither Flink nor Hudi can carry NULL in a NOT NULL column. */
  private RowData filled(RowData row) {
    GenericRowData copy = check.columns.copy(row);
    for (int at = 0; at < copy.getArity(); at++) {
      if (copy.isNullAt(at)) {
        copy.setField(at, Blanks.of(check.columns.type.getTypeAt(at)));
      }
    }
    return copy;
  }

  /** Takes the place of Flink's ConstraintEnforcer, which is ahead of any shuffle that the sink needs. */
  static final class Operator extends AbstractStreamOperator<RowData>
      implements OneInputStreamOperator<RowData, RowData> {
    private static final long serialVersionUID = 1L;

    private final Admission admission;
    /** Null where Flink has none. */
    private final OneInputStreamOperator<RowData, RowData> enforcer;

    Operator(Admission admission, OneInputStreamOperator<RowData, RowData> enforcer) {
      this.admission = admission;
      this.enforcer = enforcer;
      Operators.alwaysChain(this);
    }

    @Override
    public void open() {
      if (enforcer != null) {
        Internals.set(enforcer, "collector", new StreamRecordCollector<>(output));
      }
    }

    @Override
    public void processElement(StreamRecord<RowData> element) throws Exception {
      RowData row = admission.admit(element.getValue());
      if (row != null && enforcer == null) {
        output.collect(element.replace(row));
      } else if (row != null) {
        enforcer.processElement(element.replace(row));
      }
    }
  }
}
