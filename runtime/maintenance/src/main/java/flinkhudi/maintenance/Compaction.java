package flinkhudi.maintenance;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.hudi.HudiCalls;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.hudi.client.HoodieFlinkWriteClient;
import org.apache.hudi.client.WriteStatus;
import org.apache.hudi.common.data.HoodieListData;
import org.apache.hudi.common.model.CompactionOperation;
import org.apache.hudi.common.model.HoodieCommitMetadata;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieActiveTimeline;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.table.HoodieFlinkCopyOnWriteTable;
import org.apache.hudi.table.HoodieFlinkTable;
import org.apache.hudi.table.action.compact.CompactHelpers;

/**
 * Executes one compaction plan. Hudi's client can do that in one call, but merges on one thread and commits without
 * looking for failed records. A plan that fails here stays inflight, which readers ignore, and the next run redoes it.
 */
final class Compaction {
  private final FlinkClients clients;
  private final String time;
  private final Fence fence;

  Compaction(FlinkClients clients, String time, Fence fence) {
    this.clients = clients;
    this.time = time;
    this.fence = fence;
  }

  void execute(ExecutorService mergers, int threads) throws Exception {
    // The writer may have added a column since the last plan, and the commit records the schema.
    HoodieTableMetaClient timeline = clients.timeline();
    clients.loadSchema(timeline);
    Queue<CompactionOperation> fileGroups = readPlan(timeline);
    try (HoodieFlinkWriteClient<Object> client = clients.create()) {
      begin(client);
      commit(client, mergeAll(fileGroups, mergers, threads));
    }
  }

  /** Largest first, so that no thread is left with a large one at the end. */
  private Queue<CompactionOperation> readPlan(HoodieTableMetaClient timeline) {
    return Timelines.readPlan(timeline, time).stream()
        .map(CompactionOperation::convertFromAvroRecordInstance)
        .sorted(Comparator.comparingDouble(group -> -group.getMetrics().getOrDefault("TOTAL_IO_READ_MB", 0.0)))
        .collect(Collectors.toCollection(ConcurrentLinkedQueue::new));
  }

  private void begin(HoodieFlinkWriteClient<Object> client) {
    HoodieFlinkTable<Object> table = client.getHoodieTable();
    HoodieInstant plan = Timelines.pendingPlan(table.getMetaClient(), time);
    if (plan.isInflight()) {
      // Whoever started it is dead, or it would hold the Lease.
      fence.confirm();
      rollBack(client, table, plan);
      table = client.getHoodieTable();
      plan = Timelines.pendingPlan(table.getMetaClient(), time);
    }
    fence.confirm();
    HudiCalls.call(table.getMetaClient().getActiveTimeline(), "transitionCompactionRequestedToInflight", plan);
  }

  private static void rollBack(HoodieFlinkWriteClient<?> client, HoodieFlinkTable<?> table, HoodieInstant inflight) {
    HUDI.rollBackCompaction(client, table, inflight,
        time -> client.getTableServiceClient().getPendingRollbackInfo(table.getMetaClient(), time, false));
  }

  private List<WriteStatus> mergeAll(Queue<CompactionOperation> fileGroups, ExecutorService mergers, int threads)
      throws InterruptedException, ExecutionException {
    List<Future<List<WriteStatus>>> workers = new ArrayList<>();
    for (int count = Math.min(threads, fileGroups.size()); count > 0; count--) {
      workers.add(mergers.submit(() -> mergeFrom(fileGroups)));
    }
    List<WriteStatus> written = new ArrayList<>();
    for (Future<List<WriteStatus>> worker : workers) {
      written.addAll(worker.get());
    }
    return written;
  }

  private List<WriteStatus> mergeFrom(Queue<CompactionOperation> fileGroups) throws IOException {
    try (HoodieFlinkWriteClient<Object> client = clients.create()) {
      HoodieFlinkTable<Object> table = client.getHoodieTable();
      List<WriteStatus> written = new ArrayList<>();
      for (CompactionOperation group = fileGroups.poll(); group != null; group = fileGroups.poll()) {
        fence.check();
        for (WriteStatus file : HUDI.mergeFileGroup(table, group, time, () -> MergingTable.of(table))) {
          WriteClients.requireNoFailure(time, file);
          written.add(file);
        }
      }
      return written;
    } finally {
      // After a failure, the other threads need not go on.
      fileGroups.clear();
    }
  }

  private void commit(HoodieFlinkWriteClient<Object> client, List<WriteStatus> written) throws IOException {
    HoodieFlinkTable<Object> table = new FencedTable(client.getHoodieTable(), client, fence);
    CompactHelpers<?, ?, ?, ?> helpers = CompactHelpers.getInstance();
    HoodieCommitMetadata metadata =
        helpers.createCompactionMetadata(table, time, HoodieListData.eager(written), client.getConfig().getSchema());
    fence.confirm();
    HUDI.commitFlinkCompaction(client, table, metadata, time);
  }

  /**
   * Hudi's commit first lists and deletes stray files, which can take long, and then asks for the timeline to write to.
   * This checks the fence there. Only the copy-on-write class can be extended; a commit is the same for both.
   */
  private static final class FencedTable extends HoodieFlinkCopyOnWriteTable<Object> {
    private static final long serialVersionUID = 1L;

    private final transient Fence fence;

    FencedTable(HoodieFlinkTable<Object> table, HoodieFlinkWriteClient<Object> client, Fence fence) {
      super(table.getConfig(), client.getEngineContext(), table.getMetaClient());
      this.fence = fence;
    }

    @Override
    public HoodieActiveTimeline getActiveTimeline() {
      fence.check();
      return super.getActiveTimeline();
    }
  }
}
