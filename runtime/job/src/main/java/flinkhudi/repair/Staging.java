package flinkhudi.repair;

import flinkhudi.BadValue;
import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.Load;
import flinkhudi.Refusal;
import flinkhudi.flink.Operators;
import flinkhudi.flink.Subtask;
import flinkhudi.table.Declaration;
import flinkhudi.table.RowHash;
import flinkhudi.write.Columns;
import flinkhudi.write.RowCheck;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.zip.GZIPOutputStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.memory.DataOutputViewStreamWrapper;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamSink;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableResult;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.slf4j.LoggerFactory;

/** The batch job of a {@link Repair}. Its INSERT names the table, and its rows go into files in the table's place. */
public final class Staging {
  private static final long POLL_SECONDS = 2;
  /** After a failure, the table's job writes a whole part again. */
  private static final int ROWS_A_PART = 200_000;

  private Staging() {
  }

  /** @param stage That of job.json. */
  public static void run(TableEnvironment environment, JsonNode stage, Supplier<TableResult> insert) {
    Declaration table = new Declaration(environment, Json.text(stage, "table"));
    try {
      Repair repair = new Repair(Repair.notesOf(Configuration.fromMap(table.table().getOptions())),
          Json.text(stage, "name"));
      if (repair.has(Repair.STAGED)) {
        LoggerFactory.getLogger(Staging.class).info("The rows of {} have been read before.", repair.id);
        Load.runNothing(environment);
        return;
      }
      LoggerFactory.getLogger(Staging.class).info("Waiting until the table's job is ready for {}.", repair.id);
      while (!repair.has(Repair.OPEN)) {
        TimeUnit.SECONDS.sleep(POLL_SECONDS);
      }
      Load.await(insert.get());
      repair.write(Repair.STAGED, Columns.typeOf(table.table()).asSerializableString());
    } catch (IOException e) {
      throw new UncheckedIOException("cannot keep track of the repair: " + Errors.describe(e), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /** Takes the place of Hudi's operators. Flink wants a sink at the end, which gets no row. */
  public static DataStreamSink<?> sink(DataStream<RowData> rows, Configuration table, RowCheck check, String name) {
    return rows.transform("stage", rows.getType(), new Parts(table, check, name)).print();
  }

  private static final class Parts extends AbstractStreamOperator<RowData>
      implements OneInputStreamOperator<RowData, RowData>, BoundedOneInput {
    private static final long serialVersionUID = 1L;

    private final Configuration table;
    private final RowCheck check;
    private final String name;
    private final RowDataSerializer serializer;
    private final RowHash keyHash;

    private transient Repair repair;
    private transient int subtask;
    private transient long count;
    private transient DataOutputViewStreamWrapper rows;
    private transient DataOutputStream keys;

    Parts(Configuration table, RowCheck check, String name) {
      this.table = table;
      this.check = check;
      this.name = name;
      serializer = new RowDataSerializer(check.columns.type);
      keyHash = new RowHash(check.columns.type, check.columns.key);
      Operators.alwaysChain(this);
    }

    /** An earlier attempt may have had more parts, or more subtasks. */
    @Override
    public void open() throws Exception {
      super.open();
      repair = new Repair(Repair.notesOf(table), name);
      Subtask own = new Subtask(getRuntimeContext());
      subtask = own.index;
      for (String folder : List.of(Repair.ROWS, Repair.KEYS)) {
        for (String part : repair.list(folder)) {
          if (Integer.parseInt(part.split("-")[0]) % own.parallelism == subtask) {
            repair.delete(folder + "/" + part);
          }
        }
      }
    }

    @Override
    public void processElement(StreamRecord<RowData> element) throws IOException {
      BadValue fault = repair.erases ? null : check.faultOf(element.getValue());
      if (fault != null) {
        throw new Refusal("The backfill " + repair.id + " has a row that its table cannot take. " + fault.getMessage()
            + " No row has been written. Correct its query, or have it filter such rows out.");
      }
      if (count % ROWS_A_PART == 0) {
        endInput();
        String part = "/" + subtask + "-" + count / ROWS_A_PART;
        rows = new DataOutputViewStreamWrapper(new BufferedOutputStream(
            new GZIPOutputStream(repair.notes.storage.create(repair.path(Repair.ROWS + part)))));
        keys = new DataOutputStream(new BufferedOutputStream(
            repair.notes.storage.create(repair.path(Repair.KEYS + part))));
      }
      count++;
      rows.writeBoolean(true);
      serializer.serialize(element.getValue(), rows);
      keys.writeLong(keyHash.of(element.getValue()));
    }

    @Override
    public void endInput() throws IOException {
      if (rows != null) {
        rows.writeBoolean(false);
        rows.close();
        keys.close();
        rows = null;
      }
    }
  }
}
