package flinkhudi.kafka;

import flinkhudi.Internals;
import flinkhudi.Json;
import flinkhudi.RowJudge;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.table.data.RowData;

/**
 * Flink's Kafka source, with a check of each record and each starting offset. It can restore state that Flink's own
 * source saved.
 */
public final class CheckedSource implements Source<RowData, Bookmark, Assignment> {
  private static final long serialVersionUID = 1L;

  private final KafkaSource<RowData> kafka;
  final Subscription subscription;
  private final String settings;
  private final Map<String, String> properties;
  private final List<RowJudge> judges;
  /** Null unless an audit reads it. */
  private List<Bookmark> replayed;

  CheckedSource(KafkaSource<RowData> kafka, Subscription subscription, String settings, Map<String, String> properties,
      List<RowJudge> judges) {
    this.kafka = kafka;
    this.subscription = subscription;
    this.settings = settings;
    this.properties = properties;
    this.judges = judges;
  }

  void replay(List<Bookmark> ranges) {
    replayed = ranges;
  }

  /** What turns this source's records into rows. */
  @SuppressWarnings("unchecked")
  public RecordReading reading(SourceReaderContext context) {
    BadRecords badRecords = new BadRecords(Json.parse(settings), properties,
        context.metricGroup().addGroup("deserializer").counter("skippedRecords"));
    if (replayed != null) {
      badRecords.passAll();
    }
    Object deserializer = Internals.get(kafka, "deserializationSchema");
    return new RecordReading((KafkaRecordDeserializationSchema<RowData>) deserializer, badRecords, judges);
  }

  /** Each subtask has a copy of the source, and calls this once. */
  @Override
  public SourceReader<RowData, Bookmark> createReader(SourceReaderContext context) throws Exception {
    RecordReading reading = reading(context);
    Internals.set(kafka, "deserializationSchema", reading);
    return new Reader(kafka.createReader(context), context, subscription, reading.badRecords);
  }

  @Override
  public Boundedness getBoundedness() {
    return replayed == null ? kafka.getBoundedness() : Boundedness.BOUNDED;
  }

  @Override
  public SplitEnumerator<Bookmark, Assignment> createEnumerator(SplitEnumeratorContext<Bookmark> context) {
    return replayed == null ? restoreEnumerator(context, null) : new Replay.Enumerator(context, replayed);
  }

  @Override
  public SplitEnumerator<Bookmark, Assignment> restoreEnumerator(
      SplitEnumeratorContext<Bookmark> context, Assignment saved) {
    return new Coordinator(subscription, context, getBoundedness() == Boundedness.BOUNDED, saved);
  }

  @Override
  public SimpleVersionedSerializer<Bookmark> getSplitSerializer() {
    return new Bookmark.Serializer();
  }

  @Override
  public SimpleVersionedSerializer<Assignment> getEnumeratorCheckpointSerializer() {
    return new Assignment.Serializer();
  }
}
