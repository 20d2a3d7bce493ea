package flinkhudi.kafka;

import flinkhudi.BadValue;
import flinkhudi.Errors;
import flinkhudi.Internals;
import flinkhudi.Origin;
import flinkhudi.RowJudge;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.apache.flink.table.data.RowData;
import org.apache.flink.util.Collector;

/** Stands around the connector's deserializer, the one place that sees both a record's offset and its rows. */
final class RecordReading implements InvocationHandler, Origin {
  private final Object deserializer;
  private final BadRecords badRecords;
  private final List<RowJudge> judges;
  private final List<RowData> rows = new ArrayList<>();
  private final Collector<RowData> buffer = new ListCollector<>(rows);

  private KafkaRecord record;
  private BadValue fault;

  RecordReading(Object deserializer, BadRecords badRecords, List<RowJudge> judges) {
    this.deserializer = deserializer;
    this.badRecords = badRecords;
    this.judges = judges;
  }

  @Override
  @SuppressWarnings("unchecked")
  public Object invoke(Object self, Method method, Object[] arguments) throws Exception {
    if (!"deserialize".equals(method.getName())) {
      return Internals.invoke(method, deserializer, arguments);
    }
    record = new KafkaRecord(arguments[0]);
    if (badRecords.passesOver(record)) {
      return null;
    }
    fault = null;
    rows.clear();
    CURRENT.set(this);
    try {
      Internals.invoke(method, deserializer, record.record, buffer);
      emit((Collector<RowData>) arguments[1]);
    } catch (RuntimeException e) {
      throw Errors.refusalIn(e).orElseThrow(() -> new IllegalStateException("The job failed while it worked on "
          + record + ": " + Errors.describe(e) + ". That may not be the record's fault. "
          + badRecords.howToPass(record), e));
    } finally {
      CURRENT.set(null);
    }
    if (fault != null) {
      badRecords.skip(record, fault);
    } else if (!rows.isEmpty()) {
      badRecords.noteGood();
    }
    return null;
  }

  private void emit(Collector<RowData> out) {
    for (RowData row : rows) {
      for (int at = 0; fault == null && at < judges.size(); at++) {
        BadValue found = judges.get(at).faultOf(row);
        if (found != null) {
          reject(found);
        }
      }
    }
    if (fault == null) {
      for (RowData row : rows) {
        out.collect(row);
      }
    }
  }

  @Override
  public void reject(BadValue found) {
    badRecords.requireSkippable(record, found);
    fault = found;
  }
}
