package flinkhudi.kafka;

import flinkhudi.BadValue;
import flinkhudi.Errors;
import flinkhudi.Origin;
import flinkhudi.RowJudge;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.table.data.RowData;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Wraps the connector's deserializer, the one place that sees both a record's offset and its rows. */
public final class RecordReading implements KafkaRecordDeserializationSchema<RowData>, Origin {
  private static final long serialVersionUID = 1L;

  final BadRecords badRecords;
  private final KafkaRecordDeserializationSchema<RowData> deserializer;
  private final List<RowJudge> judges;
  private final List<RowData> rows = new ArrayList<>();
  private final Collector<RowData> buffer = new ListCollector<>(rows);

  private ConsumerRecord<byte[], byte[]> record;
  private BadValue fault;

  RecordReading(KafkaRecordDeserializationSchema<RowData> deserializer, BadRecords badRecords, List<RowJudge> judges) {
    this.deserializer = deserializer;
    this.badRecords = badRecords;
    this.judges = judges;
  }

  @Override
  public void open(DeserializationSchema.InitializationContext context) throws Exception {
    deserializer.open(context);
  }

  @Override
  public TypeInformation<RowData> getProducedType() {
    return deserializer.getProducedType();
  }

  @Override
  public void deserialize(ConsumerRecord<byte[], byte[]> read, Collector<RowData> out) throws IOException {
    record = read;
    if (badRecords.passesOver(record)) {
      return;
    }
    fault = null;
    rows.clear();
    CURRENT.set(this);
    try {
      deserializer.deserialize(record, buffer);
      emit(out);
    } catch (RuntimeException e) {
      throw Errors.refusalIn(e).orElseThrow(() -> new IllegalStateException("The job failed while it worked on "
          + BadRecords.placeOf(record) + ": " + Errors.describe(e) + ". That may not be the record's fault. "
          + badRecords.howToPass(record), e));
    } finally {
      CURRENT.set(null);
    }
    if (fault != null) {
      badRecords.skip(record, fault);
    } else if (!rows.isEmpty()) {
      badRecords.noteGood();
    }
  }

  int lane() {
    return 31 * record.topic().hashCode() + record.partition();
  }

  /** Throws if so many records were skipped that the source must be misdeclared. */
  public void confirmSkips() {
    badRecords.confirm();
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
