package flinkhudi.write;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Internals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.operators.coordination.OperatorCoordinator;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.sink.StreamWriteOperatorCoordinator;
import org.apache.hudi.sink.event.WriteMetadataEvent;
import org.apache.hudi.sink.utils.NonThrownExecutor;
import org.slf4j.LoggerFactory;

/**
 * Has Hudi's coordinator commit the restored checkpoint's writes, each whole and the oldest first. The write tasks wait
 * meanwhile.
 */
final class Recommit implements Runnable {
  /** Hudi 1.2 files a write under the checkpoint that came before it. */
  private static final String CHECKPOINT = "checkpointId";

  private final OperatorCoordinator hudi;
  private final Configuration options;
  private final List<Recovery.Report> reports;

  Recommit(OperatorCoordinator hudi, Configuration options, List<Recovery.Report> reports) {
    this.hudi = hudi;
    this.options = options;
    this.reports = reports;
  }

  @Override
  public void run() {
    Map<String, WriteMetadataEvent> writes = byTime(report -> report.last);
    writes.putAll(byTime(report -> report.uncommitted));
    try {
      awaitHudi();
      commit(new ArrayList<>(writes.values()));
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  /** All tasks' files in one event for each write, so that the parallelism may have changed. */
  private Map<String, WriteMetadataEvent> byTime(Function<Recovery.Report, List<WriteMetadataEvent>> part) {
    Map<String, WriteMetadataEvent> writes = new TreeMap<>();
    reports.stream().map(part).flatMap(List::stream).forEach(event -> {
      event.setTaskID(0);
      writes.computeIfAbsent(event.getInstantTime(), time -> opening(event, 0)).mergeWith(event);
    });
    return writes;
  }

  /** An event with no files, as a task sends at its start, for the same write. */
  private static WriteMetadataEvent opening(WriteMetadataEvent write, int task) {
    WriteMetadataEvent event = WriteMetadataEvent.builder()
        .taskID(task).instantTime(write.getInstantTime()).writeStatus(List.of()).bootstrap(true).build();
    if (HUDI.keepsWritesByCheckpoint()) {
      Internals.set(event, CHECKPOINT, Internals.get(write, CHECKPOINT));
    }
    return event;
  }

  private void commit(List<WriteMetadataEvent> writes) throws Exception {
    boolean handed = false;
    for (WriteMetadataEvent write : writes) {
      if (HUDI.keepsWritesByCheckpoint()) {
        MethodUtils.invokeMethod(Internals.get(hudi, "eventBuffers"), "reset", Internals.get(write, CHECKPOINT));
      }
      if (new Commits(options).awaits(write)) {
        hand(write);
        handed = true;
        requireCommitted(write);
      }
    }
    // Hudi 0.14 opens its next write on hearing from every task.
    if (!handed && !HUDI.keepsWritesByCheckpoint()) {
      hand(WriteMetadataEvent.builder().taskID(0).instantTime("").writeStatus(List.of()).bootstrap(true).build());
    }
  }

  private void hand(WriteMetadataEvent write) throws Exception {
    if (!HUDI.keepsWritesByCheckpoint()) {
      Arrays.fill(((StreamWriteOperatorCoordinator) hudi).getEventBuffer(), null);
    }
    for (int task = 0; task < reports.size(); task++) {
      hudi.handleEventFromOperator(task, 0, task == 0 ? write : opening(write, task));
    }
    awaitHudi();
  }

  private void requireCommitted(WriteMetadataEvent write) {
    if (write.getWriteStatuses().isEmpty()) {
      return;
    }
    String what = "the write " + write.getInstantTime() + " of " + options.get(FlinkOptions.PATH);
    if (new Commits(options).awaits(write)) {
      throw new IllegalStateException("Hudi has not committed " + what + ". The checkpoint keeps it for the next try.");
    }
    LoggerFactory.getLogger(Recommit.class).info("Committed {}, which a failure had left open.", what);
  }

  /** Hudi works through a queue, and one step may add another. */
  private void awaitHudi() {
    NonThrownExecutor queue = (NonThrownExecutor) Internals.get(hudi, "executor");
    for (int step = 0; step < 2; step++) {
      queue.executeSync(() -> { }, "wait for earlier actions");
    }
  }
}
