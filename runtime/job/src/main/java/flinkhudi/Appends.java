package flinkhudi;

import static java.nio.charset.StandardCharsets.UTF_8;

import flinkhudi.flink.Subtask;
import flinkhudi.hudi.LastWrites;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.functions.RichFilterFunction;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamSink;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.connector.ProviderContext;
import org.apache.flink.table.connector.sink.DataStreamSinkProvider;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.data.RowData;
import org.apache.hudi.configuration.HadoopConfigurations;

/**
 * Keeps a batch job from appending its rows to a Hudi table twice. Before a run first writes, it notes the table's last
 * commit in a file. If a later attempt finds a newer commit, the rows may be in the table already.
 */
public final class Appends {
  private Appends() {
  }

  /**
   * Writes the table's last commit into this run's note, unless an earlier attempt has, and puts the note into the
   * settings for {@link #once}.
   *
   * @param notes The folder that all jobs of the namespace share, so that a renamed job finds its notes too.
   * @param earlier The job's other runs, and whether each made notes, which release 0.1.0 did not.
   */
  static void begin(Map<String, String> table, Path notes, String run, Map<String, Boolean> earlier, Gaps gaps,
      TableConfig settings) throws IOException {
    String path = table.get("path");
    String last = lastCommit(table);
    Path folder = new Path(notes, Gaps.hash(path));
    for (Map.Entry<String, Boolean> other : earlier.entrySet()) {
      // A run that made no notes may have written any table.
      String before = other.getValue() ? read(new Path(folder, other.getKey())) : "";
      if (before != null && last.compareTo(before) > 0) {
        gaps.stopAt(Gaps.hash(path, run), "An earlier run of this job has appended to " + path + ", so this one may"
            + " append the same rows again. Use INSERT OVERWRITE or a new path, or give a load of other rows a job of"
            + " its own.", "To append even so");
      }
    }
    Path note = new Path(folder, run);
    String before = read(note);
    if (before == null) {
      try (OutputStream out = note.getFileSystem().create(note, FileSystem.WriteMode.OVERWRITE)) {
        out.write(last.getBytes(UTF_8));
      }
    }
    settings.set(noteOf(path), Map.of("before", before == null ? last : before, "again", "" + (before != null)));
  }

  private static ConfigOption<Map<String, String>> noteOf(String path) {
    return ConfigOptions.key("flink-hudi.load." + Gaps.hash(path)).mapType().noDefaultValue();
  }

  private static String read(Path note) throws IOException {
    if (!note.getFileSystem().exists(note)) {
      return null;
    }
    try (InputStream in = note.getFileSystem().open(note)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static String lastCommit(Map<String, String> table) throws IOException {
    return new LastWrites(table.get("path"), HadoopConfigurations.getHadoopConf(Configuration.fromMap(table)))
        .committed();
  }

  /** The check runs in the tasks, since Flink repeats a job after a failover without calling its main. */
  public static DynamicTableSink once(DynamicTableSink sink, Map<String, String> table, ReadableConfig settings,
      Gaps gaps) {
    Map<String, String> note = settings.get(noteOf(table.get("path")));
    if (note == null) {
      return sink;
    }
    return (DynamicTableSink) Internals.changing(sink, "getSinkRuntimeProvider", (own, context) -> {
      Object hudi = ((DynamicTableSink) own).getSinkRuntimeProvider((DynamicTableSink.Context) context);
      return new DataStreamSinkProvider() {
        @Override
        public DataStreamSink<?> consumeDataStream(ProviderContext provider, DataStream<RowData> rows) {
          return ((DataStreamSinkProvider) hudi).consumeDataStream(provider,
              rows.filter(new Once(table, note, gaps)).name("load_once").setParallelism(rows.getParallelism()));
        }
      };
    });
  }

  private static final class Once extends RichFilterFunction<RowData> {
    private static final long serialVersionUID = 1L;

    private final Map<String, String> table;
    private final Map<String, String> note;
    private final Gaps gaps;
    private boolean loaded;

    Once(Map<String, String> table, Map<String, String> note, Gaps gaps) {
      this.table = new HashMap<>(table);
      this.note = new HashMap<>(note);
      this.gaps = gaps;
    }

    /** Flink calls this as the task starts. Its {@code open} has another signature in Flink 2. */
    @Override
    public void setRuntimeContext(RuntimeContext context) {
      super.setRuntimeContext(context);
      try {
        check(new Subtask(context));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private void check(Subtask subtask) throws IOException {
      String writers = table.get("hoodie.write.concurrency.mode");
      boolean alone = writers == null || "single_writer".equalsIgnoreCase(writers);
      boolean again = Boolean.parseBoolean(note.get("again")) || subtask.attempt > 0;
      loaded = (alone || again) && lastCommit(table).compareTo(note.get("before")) > 0;
      if (loaded) {
        gaps.stopAt(Gaps.hash(table.get("path"), "loaded", note.get("before")), "This load was begun before, and "
            + table.get("path") + " has had a commit since, so its rows would be appended twice. If that commit was"
            + " another job's, load a new path.", "To leave the table as it is, and finish the rest");
      }
    }

    @Override
    public boolean filter(RowData row) {
      return !loaded;
    }
  }
}
