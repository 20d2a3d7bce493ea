package flinkhudi.maintenance;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hudi.avro.model.HoodieCleanFileInfo;
import org.apache.hudi.avro.model.HoodieCleanMetadata;
import org.apache.hudi.avro.model.HoodieCleanPartitionMetadata;
import org.apache.hudi.avro.model.HoodieCleanerPlan;
import org.apache.hudi.client.BaseHoodieWriteClient;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieTimeline;

/** Deletes files through Hudi's cleans, which a later run can finish, and which the metadata table follows. */
final class Cleaning {
  /** The form of a plan that has whole paths. */
  private static final int PLAN_VERSION = 2;

  private final WriteClients clients;
  private final Fence fence;
  private final Summary summary;

  Cleaning(WriteClients clients, Fence fence, Summary summary) {
    this.clients = clients;
    this.fence = fence;
    this.summary = summary;
  }

  /** What the retention no longer keeps. */
  void run() throws IOException {
    try (BaseHoodieWriteClient<?, ?, ?, ?> client = clients.create()) {
      clean(client);
    }
  }

  /**
   * Deletes these files too, and takes them out of their partitions' lists. The plan names no oldest commit, so the
   * next clean looks at every partition.
   */
  void delete(List<Partition> partitions, Function<Partition, Stream<String>> unwanted) throws IOException {
    Map<String, List<HoodieCleanFileInfo>> files = new HashMap<>();
    for (Partition partition : partitions) {
      fence.check();
      unwanted.apply(partition).collect(Collectors.toSet()).stream().map(partition.files::remove)
          .filter(Objects::nonNull).forEach(file -> files.computeIfAbsent(partition.path, path -> new ArrayList<>())
              .add(new HoodieCleanFileInfo(file.getPath().toString(), false)));
    }
    if (files.isEmpty()) {
      return;
    }
    HoodieTableMetaClient table = clients.timeline();
    if (Timelines.active(table).getInstantsAsStream().anyMatch(it -> "savepoint".equals(it.getAction()))) {
      throw new Refusal("expireAfter and purgeWithin delete no file of a table that has a savepoint of Hudi's. Delete"
          + " the savepoint.");
    }
    try (BaseHoodieWriteClient<?, ?, ?, ?> client = clients.create()) {
      fence.confirm();
      HUDI.requestClean(client, table, HoodieCleanerPlan.newBuilder().setVersion(PLAN_VERSION)
          .setPolicy(client.getConfig().getCleanerPolicy().name()).setFilesToBeDeletedPerPartition(Map.of())
          .setFilePathsToBeDeletedPerPartition(files).setPartitionsToBeDeleted(List.of()).build());
      clean(client);
    }
  }

  private void clean(BaseHoodieWriteClient<?, ?, ?, ?> client) throws IOException {
    List<String> unfinished = pendingCleans(clients.timeline());
    // Hudi 1.x finishes a dead run's clean instead of starting one, so each takes a call of its own.
    for (int calls = unfinished.size() + 1; calls > 0; calls--) {
      fence.confirm();
      HoodieCleanMetadata result = client.clean();
      if (result != null) {
        summary.cleaned.addAndGet(result.getTotalFilesDeleted());
        requireDeleted(result);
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
  private void requireDeleted(HoodieCleanMetadata result) throws IOException {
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
}
