package flinkhudi.maintenance;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Errors;
import flinkhudi.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hudi.avro.model.HoodieCleanMetadata;
import org.apache.hudi.avro.model.HoodieCleanPartitionMetadata;
import org.apache.hudi.client.BaseHoodieWriteClient;
import org.apache.hudi.common.model.HoodieTableType;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.common.util.Option;

/** What is done to one table: compact, clean, archive. Hudi only logs some failures, so results are read back. */
final class TableServices {
  private static final int ARCHIVE_ATTEMPTS = 7;
  private static final long ARCHIVE_PAUSE_MILLIS = 10_000;

  private final Summary summary;
  private final Fence fence;
  private final ExecutorService mergers;
  private final int threads;

  TableServices(Summary summary, Fence fence, ExecutorService mergers, int threads) {
    this.summary = summary;
    this.fence = fence;
    this.mergers = mergers;
    this.threads = threads;
  }

  Summary.Status run() throws Exception {
    Settings.Table table = summary.table;
    WriteClients clients = open(table, table.options);
    if (clients == null) {
      return Summary.Status.ABSENT;
    }
    HoodieTableMetaClient atStart = clients.timeline();
    boolean empty = atStart.getCommitsTimeline().filterCompletedInstants().empty();
    boolean drains = table.drain && !empty && atStart.getTableType() == HoodieTableType.MERGE_ON_READ;
    if (table.drain && !drains) {
      Drain.requireFinished(clients, table.gaps);
    }
    if (empty) {
      return Summary.Status.OK;
    }
    clients.loadSchema(atStart);
    if (table.compact || drains) {
      compactAll(clients, atStart, drains ? new Drain(clients, fence) : null);
    }
    trim(table, clients);
    return Summary.Status.OK;
  }

  /** Plans made from here on wait for the next run, so that a busy writer cannot keep this one from ending. */
  private void compactAll(WriteClients clients, HoodieTableMetaClient atStart, Drain drain) throws Exception {
    for (HoodieInstant plan : Timelines.active(atStart).filterPendingCompactionTimeline().getInstants()) {
      compact(clients, HUDI.timeOf(plan));
    }
    Option<String> last = drain == null ? Option.empty() : drain.plan(summary.table.gaps);
    if (last.isPresent()) {
      compact(clients, last.get());
      drain.requireNoWriter();
    }
  }

  /** The owner's retention is read only now, since compacting may have taken long, and does not depend on it. */
  private void trim(Settings.Table table, WriteClients asDeployed) throws Exception {
    WriteClients clients = asDeployed;
    if (table.retention != null) {
      clients = open(table, OwnerRetention.optionsOf(table));
      clients.loadSchema(clients.timeline());
    }
    try (BaseHoodieWriteClient<?, ?, ?, ?> client = clients.create()) {
      if (table.clean) {
        clean(client, clients);
      }
      if (table.archive) {
        archive(client, clients);
      }
    }
  }

  private static WriteClients open(Settings.Table table, Map<String, String> options) throws IOException {
    return table.spark == null ? FlinkClients.open(table, options) : SparkClients.open(table, options);
  }

  private void compact(WriteClients clients, String plan) throws Exception {
    clients.compact(plan, fence, mergers, threads);
    if (!clients.timeline().getCommitTimeline().filterCompletedInstants().containsInstant(plan)) {
      throw new Refusal("the compaction " + plan + " is not complete on the timeline after its commit");
    }
    summary.plans.incrementAndGet();
  }

  private void clean(BaseHoodieWriteClient<?, ?, ?, ?> client, WriteClients clients) throws IOException {
    List<String> unfinished = pendingCleans(clients.timeline());
    // Hudi 1.x finishes a dead run's clean instead of starting one, so each takes a call of its own.
    for (int calls = unfinished.size() + 1; calls > 0; calls--) {
      fence.confirm();
      HoodieCleanMetadata result = client.clean();
      if (result != null) {
        summary.cleaned.addAndGet(result.getTotalFilesDeleted());
        requireDeleted(result, clients);
        unfinished.add(result.getStartCleanTime());
      }
    }
    if (!unfinished.isEmpty()) {
      unfinished.retainAll(pendingCleans(clients.timeline()));
    }
    if (!unfinished.isEmpty()) {
      throw new Refusal("the clean " + unfinished.get(0) + " is still pending. Hudi's log has the cause.");
    }
  }

  /** Hudi 0.14 lists a file that it may not delete together with one that was gone already, and calls that success. */
  private static void requireDeleted(HoodieCleanMetadata result, WriteClients clients) throws IOException {
    for (HoodieCleanPartitionMetadata partition : result.getPartitionMetadata().values()) {
      for (String file : partition.getFailedDeleteFiles()) {
        String path = partition.getPartitionPath().isEmpty() ? file : partition.getPartitionPath() + "/" + file;
        if (clients.exists(path)) {
          throw new Refusal("cleaning could not delete " + path + ". Check that the credentials may delete files.");
        }
      }
    }
  }

  private static List<String> pendingCleans(HoodieTableMetaClient table) {
    return Timelines.active(table).filterInflightsAndRequested().getInstantsAsStream()
        .filter(instant -> HoodieTimeline.CLEAN_ACTION.equals(instant.getAction()))
        .map(HUDI::timeOf)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /**
   * On a store that keeps real folders behind the S3 API, such as SeaweedFS, a marker folder outlives its files by some
   * seconds. Hudi's archiver fails on such a folder, so it is tried again.
   */
  private void archive(BaseHoodieWriteClient<?, ?, ?, ?> client, WriteClients clients)
      throws InterruptedException {
    Set<String> before = completed(clients.timeline());
    for (int attempt = 1; ; attempt++) {
      fence.confirm();
      try {
        client.archive();
        break;
      } catch (RuntimeException e) {
        boolean lingers = Errors.chain(e).stream().anyMatch(PathIsNotEmptyDirectoryException.class::isInstance);
        if (!lingers || attempt == ARCHIVE_ATTEMPTS) {
          throw e;
        }
        Thread.sleep(ARCHIVE_PAUSE_MILLIS);
      }
    }
    before.removeAll(completed(clients.timeline()));
    summary.archived.set(before.size());
  }

  private static Set<String> completed(HoodieTableMetaClient table) {
    return Timelines.active(table).filterCompletedInstants().getInstantsAsStream()
        .map(HUDI::timeOf)
        .collect(Collectors.toCollection(HashSet::new));
  }
}
