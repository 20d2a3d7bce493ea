package flinkhudi;

import flinkhudi.table.Declaration;
import flinkhudi.table.TableCheck;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableResult;
import org.slf4j.LoggerFactory;

/**
 * Runs a batch job once. The operator runs it again after any change of its spec, and a JobManager does so when it
 * restarts, so a run that has finished leaves a file beside the job's state.
 */
public final class Load {
  private final JsonNode load;
  private final Gaps gaps;
  private final Path marker;

  Load(JsonNode job) {
    load = job.get("load");
    gaps = new JobContext(job).gaps;
    marker = new Path(Json.text(load, "marker"));
  }

  void run(TableEnvironment environment, TableCheck tables, Supplier<TableResult> inserts) {
    try {
      FileSystem storage = marker.getFileSystem();
      boolean finished = storage.exists(marker);
      if (!finished) {
        tables.run();
        begin(environment);
        await(inserts.get());
        storage.create(marker, FileSystem.WriteMode.OVERWRITE).close();
      }
      tables.sync(finished);
      if (finished) {
        LoggerFactory.getLogger(Load.class).info("This run has finished before, as {} says. It loads nothing.", marker);
        runNothing(environment);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot keep track of the run at " + marker + ": " + Errors.describe(e), e);
    }
  }

  /** Flink fails an application that has no job, and the operator waits for one to end. */
  public static void runNothing(TableEnvironment environment) {
    environment.executeSql("CREATE TEMPORARY TABLE flink_hudi_nothing (n INT) WITH ('connector' = 'blackhole')");
    environment.executeSql("INSERT INTO flink_hudi_nothing VALUES (0)");
  }

  public static void await(TableResult job) {
    try {
      job.await();
    } catch (ExecutionException e) {
      throw new FailedRun(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FailedRun(e);
    }
  }

  /** Stops if the run may repeat the rows of an earlier one. */
  private void begin(TableEnvironment environment) throws IOException {
    Path begun = new Path(marker.getParent().getParent(), "begun");
    Map<String, Boolean> earlier = new TreeMap<>();
    runsIn(marker.getParent()).forEach(run -> earlier.put(run, false));
    boolean hasFinished = !earlier.isEmpty();
    runsIn(begun).forEach(run -> earlier.put(run, true));
    earlier.remove(marker.getName());
    List<String> others = Json.textsOrNone(load, "appendsElsewhere");
    if (!others.isEmpty() && hasFinished) {
      gaps.stopAt(Gaps.hash(others, marker.getName()), "An earlier run of this job has appended to "
          + String.join(", ", others) + ", so this one may append the same rows again. Give a load of other rows a job"
          + " of its own.", "To append even so");
    }
    for (String table : Json.textsOrNone(load, "appends")) {
      Appends.begin(new Declaration(environment, table).table().getOptions(), new Path(Json.text(load, "notes")),
          marker.getName(), earlier, gaps, environment.getConfig());
    }
    begun.getFileSystem().create(new Path(begun, marker.getName()), FileSystem.WriteMode.OVERWRITE).close();
  }

  private static Stream<String> runsIn(Path folder) throws IOException {
    FileSystem storage = folder.getFileSystem();
    return storage.exists(folder) ? Stream.of(storage.listStatus(folder)).map(file -> file.getPath().getName())
        : Stream.empty();
  }

  /** A run that failed after Flink had accepted its job. Flink reports that failure itself. */
  static final class FailedRun extends RuntimeException {
    private static final long serialVersionUID = 1L;

    FailedRun(Exception cause) {
      super("the batch job did not finish: " + Errors.describe(cause), cause);
    }
  }
}
