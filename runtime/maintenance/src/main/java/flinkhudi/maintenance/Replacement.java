package flinkhudi.maintenance;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.hudi.HudiCalls;
import flinkhudi.hudi.LastWrites;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hudi.avro.model.HoodieClusteringGroup;
import org.apache.hudi.avro.model.HoodieClusteringPlan;
import org.apache.hudi.avro.model.HoodieClusteringStrategy;
import org.apache.hudi.avro.model.HoodieRequestedReplaceMetadata;
import org.apache.hudi.avro.model.HoodieSliceInfo;
import org.apache.hudi.client.BaseHoodieWriteClient;
import org.apache.hudi.common.model.FileSlice;
import org.apache.hudi.common.model.HoodieReplaceCommitMetadata;
import org.apache.hudi.common.model.HoodieWriteStat;
import org.apache.hudi.common.model.WriteOperationType;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.util.ClusteringUtils;
import org.apache.hudi.table.HoodieTable;

/**
 * A commit that takes file groups out of a table. It is planned as a clustering whatever it is for, since a writer
 * rolls back any other unfinished commit. A plan that a dead run has left is executed again, with the same result.
 */
final class Replacement {
  final String time;
  final WriteOperationType kind;
  final List<List<HoodieSliceInfo>> groups;

  private final WriteClients clients;
  private final Fence fence;

  private Replacement(WriteClients clients, Fence fence, String time, HoodieClusteringPlan plan) {
    this.clients = clients;
    this.fence = fence;
    this.time = time;
    kind = WriteOperationType.valueOf(plan.getExtraMetadata().get(LastWrites.MAINTENANCE));
    groups = plan.getInputGroups().stream().map(HoodieClusteringGroup::getSlices).collect(Collectors.toList());
  }

  /** Another program's plans are left to it. */
  static List<Replacement> unfinished(WriteClients clients, Fence fence) {
    return ClusteringUtils.getAllPendingClusteringPlans(clients.timeline())
        .filter(it -> it.getRight().getExtraMetadata() != null
            && it.getRight().getExtraMetadata().containsKey(LastWrites.MAINTENANCE))
        .map(it -> new Replacement(clients, fence, HUDI.timeOf(it.getLeft()), it.getRight()))
        .collect(Collectors.toList());
  }

  static Replacement plan(WriteClients clients, Fence fence, WriteOperationType kind, List<List<FileSlice>> groups)
      throws IOException {
    HoodieClusteringPlan plan = HoodieClusteringPlan.newBuilder()
        .setInputGroups(groups.stream().map(Replacement::groupOf).collect(Collectors.toList()))
        .setStrategy(HoodieClusteringStrategy.newBuilder().setStrategyClassName(Replacement.class.getName()).build())
        .setExtraMetadata(Map.of(LastWrites.MAINTENANCE, kind.name())).setPreserveHoodieMetadata(true).build();
    fence.confirm();
    HoodieTableMetaClient table = clients.timeline();
    String time = Timelines.afterLastCommit(table);
    HUDI.requestClustering(table, time, HoodieRequestedReplaceMetadata.newBuilder()
        .setOperationType(WriteOperationType.CLUSTER.name()).setExtraMetadata(Map.of()).setClusteringPlan(plan)
        .build());
    return new Replacement(clients, fence, time, plan);
  }

  private static HoodieClusteringGroup groupOf(List<FileSlice> slices) {
    return HoodieClusteringGroup.newBuilder().setSlices(slices.stream().map(slice -> HoodieSliceInfo.newBuilder()
        .setPartitionPath(slice.getPartitionPath()).setFileId(slice.getFileId())
        .setDataFilePath(slice.getBaseFile().map(file -> file.getPath()).orElse("")).setDeltaFilePaths(List.of())
        .build()).collect(Collectors.toList())).setMetrics(Map.of()).build();
  }

  Stream<HoodieSliceInfo> slices() {
    return groups.stream().flatMap(List::stream);
  }

  private Optional<HoodieInstant> pending(HoodieTableMetaClient table) {
    return Timelines.active(table).filterInflightsAndRequested().getInstantsAsStream()
        .filter(instant -> time.equals(HUDI.timeOf(instant))).findFirst();
  }

  /** Comes before the first file is written. */
  void begin() {
    HoodieTableMetaClient table = clients.timeline();
    HoodieInstant instant = pending(table).orElseThrow();
    if (instant.isRequested()) {
      fence.confirm();
      HUDI.beginClustering(table, instant);
    }
  }

  /** The commit has no schema, so that it cannot hide a newer one of the writer's. */
  void commit(List<HoodieWriteStat> written) {
    HoodieReplaceCommitMetadata files = new HoodieReplaceCommitMetadata();
    files.setOperationType(kind);
    slices().forEach(slice -> files.addReplaceFileId(slice.getPartitionPath(), slice.getFileId()));
    written.forEach(file -> files.addWriteStat(file.getPartitionPath(), file));
    try (BaseHoodieWriteClient<?, ?, ?, ?> client = clients.create()) {
      HoodieTable<?, ?, ?, ?> table = clients.tableOf(client);
      fence.confirm();
      HUDI.commitClustering(client, table, files, time);
    }
  }

  /** Takes the plan off the timeline. Its files must be gone already. */
  void abandon() {
    for (HoodieTableMetaClient table = clients.timeline(); pending(table).isPresent(); table = clients.timeline()) {
      fence.confirm();
      HudiCalls.call(Timelines.active(table), "deletePending", pending(table).get());
    }
  }
}
