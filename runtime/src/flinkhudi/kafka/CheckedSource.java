package flinkhudi.kafka;

import flinkhudi.Errors;
import flinkhudi.Internals;
import flinkhudi.Json;
import flinkhudi.RowJudge;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.table.data.RowData;

/** Flink's Kafka source, with its own splits and state, under {@link RecordReading}. */
final class CheckedSource<S extends SourceSplit, E> implements Source<RowData, S, E> {
  private static final long serialVersionUID = 1L;

  private final Source<RowData, S, E> kafka;
  private final String settings;
  private final Map<String, String> properties;
  private final List<RowJudge> judges;

  CheckedSource(Source<RowData, S, E> kafka, String settings, Map<String, String> properties, List<RowJudge> judges) {
    this.kafka = kafka;
    this.settings = settings;
    this.properties = properties;
    this.judges = judges;
  }

  /** Each subtask has a copy of the source, and calls this once. */
  @Override
  public SourceReader<RowData, S> createReader(SourceReaderContext context) throws Exception {
    BadRecords badRecords = new BadRecords(Json.parse(settings), properties,
        context.metricGroup().addGroup("deserializer").counter("skippedRecords"));
    Object deserializer = Internals.get(kafka, "deserializationSchema");
    Internals.set(kafka, "deserializationSchema",
        Internals.proxy(deserializer, new RecordReading(deserializer, badRecords, judges)));
    return new Reader<>(kafka.createReader(context), badRecords);
  }

  @Override
  public Boundedness getBoundedness() {
    return kafka.getBoundedness();
  }

  @Override
  public SplitEnumerator<S, E> createEnumerator(SplitEnumeratorContext<S> context) throws Exception {
    return kafka.createEnumerator(context);
  }

  @Override
  public SplitEnumerator<S, E> restoreEnumerator(SplitEnumeratorContext<S> context, E checkpoint) throws Exception {
    return kafka.restoreEnumerator(context, checkpoint);
  }

  @Override
  public SimpleVersionedSerializer<S> getSplitSerializer() {
    return kafka.getSplitSerializer();
  }

  @Override
  public SimpleVersionedSerializer<E> getEnumeratorCheckpointSerializer() {
    return kafka.getEnumeratorCheckpointSerializer();
  }

  /** Has the skips confirmed before the offsets move past them for good. */
  @SuppressWarnings("try")
  private static final class Reader<S extends SourceSplit> implements SourceReader<RowData, S> {
    private final SourceReader<RowData, S> kafka;
    private final BadRecords badRecords;

    Reader(SourceReader<RowData, S> kafka, BadRecords badRecords) {
      this.kafka = kafka;
      this.badRecords = badRecords;
    }

    @Override
    public InputStatus pollNext(ReaderOutput<RowData> output) throws Exception {
      try {
        InputStatus status = kafka.pollNext(output);
        if (status == InputStatus.END_OF_INPUT) {
          badRecords.confirm();
        }
        return status;
      } catch (IOException e) {
        throw Errors.refusalIn(e).orElseThrow(() -> e);
      }
    }

    @Override
    public List<S> snapshotState(long checkpointId) {
      badRecords.confirm();
      return kafka.snapshotState(checkpointId);
    }

    @Override
    public void start() {
      kafka.start();
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
      return kafka.isAvailable();
    }

    @Override
    public void addSplits(List<S> splits) {
      kafka.addSplits(splits);
    }

    @Override
    public void notifyNoMoreSplits() {
      kafka.notifyNoMoreSplits();
    }

    @Override
    public void handleSourceEvents(SourceEvent event) {
      kafka.handleSourceEvents(event);
    }

    @Override
    public void pauseOrResumeSplits(Collection<String> toPause, Collection<String> toResume) {
      kafka.pauseOrResumeSplits(toPause, toResume);
    }

    @Override
    public void notifyCheckpointComplete(long checkpointId) throws Exception {
      kafka.notifyCheckpointComplete(checkpointId);
    }

    @Override
    public void notifyCheckpointAborted(long checkpointId) throws Exception {
      kafka.notifyCheckpointAborted(checkpointId);
    }

    @Override
    public void close() throws Exception {
      try {
        kafka.close();
      } finally {
        badRecords.close();
      }
    }
  }
}
