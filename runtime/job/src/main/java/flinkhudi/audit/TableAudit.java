package flinkhudi.audit;

import flinkhudi.Json;
import flinkhudi.audit.Digests.Kind;
import flinkhudi.flink.Operators;
import flinkhudi.kafka.Replay;
import flinkhudi.repair.Repair;
import flinkhudi.table.Snapshot;
import flinkhudi.write.Columns;
import flinkhudi.write.HudiSinks;
import flinkhudi.write.RowCheck;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.memory.ManagedMemoryUseCase;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamSink;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.graph.StreamConfig;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;
import org.apache.flink.types.RowKind;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.HadoopConfigurations;
import org.apache.hudi.configuration.OptionsResolver;
import org.apache.hudi.table.format.mor.MergeOnReadInputSplit;

/** The operators that take the place of one table's writer: they compare what it would get with what it has. */
final class TableAudit {
  private static final String COMPARE = "compare ";

  private TableAudit() {
  }

  /**
   * @param plan The table's, in job.json.
   * @param isWhole As in {@link Terms}.
   */
  static DataStreamSink<?> sink(DataStream<RowData> rows, Configuration options, RowCheck check, JsonNode plan,
      Snapshot.View view, boolean isWhole) throws IOException {
    JsonNode keyOrder = Json.parse(options.toMap().get(HudiSinks.SETTINGS)).path("keyOrder");
    boolean appends = OptionsResolver.isInsertOperation(options);
    List<String> unequal = Json.textsOrNone(plan, "unequal");
    Digests digests = new Digests(check.columns, appends ? "" : plan.path("precombine").asText(), unequal);
    Terms terms = new Terms(digests, appends, isWhole, plan.path("keepsFirst").asBoolean(), keyOrder);
    TypeInformation<RowData> type = InternalTypeInfo.of(digests.type);

    List<Share> shares = new ArrayList<>();
    Snapshot stored = new Snapshot(withMergeMemory(options), check.columns.type, check.columns.partitionNames());
    for (MergeOnReadInputSplit split : stored.splitsOf(view)) {
      shares.add(out -> stored.forEach(split, (row, fileId) -> out.accept(digests.of(row, Kind.STORED, 0))));
    }
    for (Repair repair : Repair.begunIn(options)) {
      Kind kind = repair.erases ? Kind.ERASED : Kind.BACKFILLED;
      repair.keyFiles().stream().map(Path::toUri)
          .forEach(file -> shares.add(
              out -> readKeys(new Path(file), options, hash -> out.accept(digests.of(hash, kind)))));
    }
    DataStream<RowData> expected =
        rows.transform("records", type, new Records(terms, check)).setParallelism(rows.getParallelism());
    DataStream<RowData> found = rows.getExecutionEnvironment().fromSequence(0, shares.size()).name("files")
        .transform("stored", type, new Stored(shares));
    SingleOutputStreamOperator<RowData> compared = expected.union(found)
        .keyBy(digest -> digest.getLong(Digests.KEY_HASH), Types.LONG)
        .transform(COMPARE + check.table, type, new Comparer(Json.text(plan, "name"), terms));
    compared.getTransformation().declareManagedMemoryUseCaseAtOperatorScope(ManagedMemoryUseCase.OPERATOR, 1);
    return compared.print();
  }

  /** The heap has room for the writer's buffers, which an audit lacks. */
  private static Configuration withMergeMemory(Configuration options) {
    Configuration merging = new Configuration(options);
    int half = (int) (options.get(FlinkOptions.WRITE_TASK_MAX_SIZE) / 2);
    List.of(FlinkOptions.COMPACTION_MAX_MEMORY, FlinkOptions.WRITE_MERGE_MAX_MEMORY)
        .forEach(memory -> merging.set(memory, half));
    return merging;
  }

  /** The query's own operators must get their records in order, so only these are sorted. */
  static void sortInputs(StreamGraph graph) {
    graph.getStreamNodes().stream().filter(node -> node.getOperatorName().startsWith(COMPARE))
        .forEach(node -> node.addInputRequirement(0, StreamConfig.InputRequirement.SORTED));
  }

  private static void readKeys(Path file, Configuration options, LongConsumer hashes) throws IOException {
    FileSystem storage = file.getFileSystem(HadoopConfigurations.getHadoopConf(options));
    try (DataInputStream in = new DataInputStream(new BufferedInputStream(storage.open(file)))) {
      for (long left = storage.getFileStatus(file).getLen() / Long.BYTES; left > 0; left--) {
        hashes.accept(in.readLong());
      }
    }
  }

  /** One file group, or one file of a repair's keys. */
  private interface Share extends Serializable {
    void read(Consumer<RowData> out) throws Exception;
  }

  /** Gets the numbers of its shares, and one more, since a sequence cannot be empty. */
  private static final class Stored extends AbstractStreamOperator<RowData>
      implements OneInputStreamOperator<Long, RowData> {
    private static final long serialVersionUID = 1L;

    private final List<Share> shares;

    Stored(List<Share> shares) {
      this.shares = shares;
      Operators.alwaysChain(this);
    }

    @Override
    public void processElement(StreamRecord<Long> number) throws Exception {
      if (number.getValue() < shares.size()) {
        shares.get(number.getValue().intValue()).read(digest -> output.collect(new StreamRecord<>(digest, 0)));
      }
    }
  }

  /** Numbers the query's rows in place of their times, by which the sort keeps their order. */
  private static final class Records extends AbstractStreamOperator<RowData>
      implements OneInputStreamOperator<RowData, RowData> {
    private static final long serialVersionUID = 1L;

    private final Terms terms;
    private final RowCheck check;
    private long count;

    Records(Terms terms, RowCheck check) {
      this.terms = terms;
      this.check = check;
      Operators.alwaysChain(this);
    }

    @Override
    public void processElement(StreamRecord<RowData> element) {
      RowData row = element.getValue();
      Kind kind;
      if (row.getRowKind() == RowKind.UPDATE_BEFORE) {
        kind = Kind.RETRACTION;
      } else if (Columns.isRemoval(row) || !terms.appends && terms.digests.isFlaggedDeleted(row)) {
        kind = Kind.DELETE;
      } else {
        kind = check.isExpired(row) ? Kind.EXPIRED : Kind.ROW;
      }
      output.collect(new StreamRecord<>(terms.digests.of(row, kind, Replay.lane()), ++count));
    }
  }
}
