package flinkhudi.maintenance;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Errors;
import flinkhudi.Refusal;
import flinkhudi.hudi.Expiry;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hudi.client.BaseHoodieWriteClient;
import org.apache.hudi.common.model.HoodieTableType;
import org.apache.hudi.common.model.WriteOperationType;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.view.SyncableFileSystemView;
import org.apache.hudi.common.util.Option;

/** What is done to one table, in order. Hudi only logs some failures, so results are read back. */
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
    // The owner's retention is read only now, since compacting may have taken long, and does not depend on it.
    Map<String, String> options = table.retention == null ? table.options : OwnerRetention.optionsOf(table);
    trim(table, options);
    return Summary.Status.OK;
  }

  /** Plans made from here on wait for the next run, so that a busy writer cannot keep this one from ending. */
  private void compactAll(WriteClients clients, HoodieTableMetaClient atStart, Drain drain) throws Exception {
    for (HoodieInstant plan : Timelines.active(atStart).filterPendingCompactionTimeline().getInstants()) {
      compact(clients, HUDI.timeOf(plan));
    }
    if (drain != null) {
      drain(clients, drain);
    }
  }

  private void drain(WriteClients clients, Drain drain) throws Exception {
    Option<String> last = drain.plan(summary.table.gaps);
    if (last.isPresent()) {
      compact(clients, last.get());
      drain.requireNoWriter();
    }
  }

  private void trim(Settings.Table table, Map<String, String> options) throws Exception {
    WriteClients clients = open(table, options);
    clients.loadSchema(clients.timeline());
    Clustering clustering = new Clustering(clients, fence, mergers, threads);
    for (Replacement plan : Replacement.unfinished(clients, fence)) {
      if (plan.kind == WriteOperationType.CLUSTER) {
        summary.count("clustered", clustering.execute(plan));
      } else {
        summary.count("expired", Expiration.execute(clients, plan));
      }
    }
    if (table.compact && Purge.isAskedFor(options) && Drain.isOverdue(clients, options)) {
      drain(clients, new Drain(clients, fence));
    }
    if (table.clean) {
      new Cleaning(clients, fence, summary).run();
    }
    if (Expiry.of(options) == null && !Purge.isAskedFor(options)) {
      cluster(clustering, table.cluster ? Partition.allOf(clients) : List.of());
      archive(clients);
    } else {
      remove(clients, options, clustering);
    }
  }

  /** What can fail for long comes last, so that it holds up nothing else. */
  private void remove(WriteClients clients, Map<String, String> options, Clustering clustering) throws Exception {
    Expiration expiration = Expiry.of(options) == null ? null : new Expiration(clients, fence, Expiry.of(options));
    try (BaseHoodieWriteClient<?, ?, ?, ?> client = clients.create()) {
      SyncableFileSystemView view = clients.tableOf(client).getHoodieView();
      Purge purge = Purge.isAskedFor(options) ? new Purge(options, clients.timeline()) : null;
      List<Partition> partitions = Partition.allOf(clients);
      new Cleaning(clients, fence, summary).delete(partitions, partition -> Stream.concat(
          purge == null ? Stream.empty() : purge.filesIn(partition, view),
          expiration == null ? Stream.empty() : expiration.droppedFilesIn(partition, view)));
      if (expiration != null) {
        summary.count("expired", expiration.run(partitions));
        partitions.removeIf(partition -> expiration.covers(partition.path));
      }
      cluster(clustering, partitions);
      archive(clients);
      if (expiration != null && summary.table.catalog != null) {
        expiration.dropFrom(summary.table.catalog);
      }
      if (purge != null) {
        partitions.forEach(partition -> purge.requireOnTime(partition, view));
      }
    }
  }

  private void cluster(Clustering clustering, List<Partition> partitions) throws Exception {
    if (summary.table.cluster) {
      summary.count("clustered", clustering.run(partitions));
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

  /**
   * On a store that keeps real folders behind the S3 API, such as SeaweedFS, a marker folder outlives its files by some
   * seconds. Hudi's archiver fails on such a folder, so it is tried again.
   */
  private void archive(WriteClients clients) throws InterruptedException {
    if (!summary.table.archive) {
      return;
    }
    Set<String> before = completed(clients.timeline());
    for (int attempt = 1; ; attempt++) {
      fence.confirm();
      try (BaseHoodieWriteClient<?, ?, ?, ?> client = clients.create()) {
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
