package flinkhudi.maintenance;

import static flinkhudi.hudi.HudiRelease.HUDI;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.avro.model.HoodieSliceInfo;
import org.apache.hudi.client.BaseHoodieWriteClient;
import org.apache.hudi.common.model.FileSlice;
import org.apache.hudi.common.model.HoodieWriteStat;
import org.apache.hudi.common.model.WriteOperationType;
import org.apache.hudi.common.table.view.SyncableFileSystemView;

/** Merges an append table's small files. Its writer never opens a committed file again, so the two need no lock. */
final class Clustering {
  /** A larger file gains too little from being written again. */
  private static final double SMALL = 0.75;
  /** Limits for one run, so that a table's whole history is merged over several, the newest partitions first. */
  private static final int MOST_FILES = 20_000;
  private static final long MOST_BYTES_A_THREAD = 2L << 30;

  private final WriteClients clients;
  private final Fence fence;
  private final ExecutorService mergers;
  private final int threads;

  Clustering(WriteClients clients, Fence fence, ExecutorService mergers, int threads) {
    this.clients = clients;
    this.fence = fence;
    this.mergers = mergers;
    this.threads = threads;
  }

  /** Returns how many files it has merged. */
  int run(List<Partition> partitions) throws Exception {
    List<List<FileSlice>> groups = new ArrayList<>();
    try (BaseHoodieWriteClient<?, ?, ?, ?> client = clients.create()) {
      SyncableFileSystemView view = clients.tableOf(client).getHoodieView();
      long target = client.getConfig().getParquetMaxFileSize();
      long bytes = 0;
      long files = 0;
      for (Partition partition : partitions) {
        fence.check();
        for (List<FileSlice> group : groupsOf(smallIn(partition, view, target), target)) {
          if (files < MOST_FILES && bytes < threads * MOST_BYTES_A_THREAD) {
            groups.add(group);
            files += group.size();
            bytes += group.stream().mapToLong(slice -> slice.getBaseFile().get().getFileSize()).sum();
          }
        }
        if (files >= MOST_FILES || bytes >= threads * MOST_BYTES_A_THREAD) {
          break;
        }
      }
    }
    return groups.isEmpty() || isOtherReplacing("") ? 0
        : execute(Replacement.plan(clients, fence, WriteOperationType.CLUSTER, groups));
  }

  private static List<FileSlice> smallIn(Partition partition, SyncableFileSystemView view, long target) {
    if (partition.files.values().stream().filter(file -> file.getLen() < SMALL * target).count() < 2) {
      return List.of();
    }
    return view.getLatestFileSlices(partition.path).filter(Clustering::isOneFile)
        .filter(slice -> slice.getBaseFile().get().getFileSize() < SMALL * target)
        .sorted(Comparator.comparing(FileSlice::getBaseInstantTime).thenComparing(FileSlice::getFileId))
        .collect(Collectors.toList());
  }

  private static boolean isOneFile(FileSlice slice) {
    return slice.getBaseFile().isPresent() && slice.getBaseFile().get().getFileName().endsWith(".parquet")
        && slice.getLogFiles().findAny().isEmpty();
  }

  /** Files are merged only with others of the same columns, so that no value is converted. */
  private List<List<FileSlice>> groupsOf(List<FileSlice> small, long target) {
    List<ParquetFiles.Footer> footers = small.size() < 2 ? List.of() : small.parallelStream()
        .map(slice -> new ParquetFiles.Footer(new Path(slice.getBaseFile().get().getPath()), clients.hadoop))
        .collect(Collectors.toList());
    List<List<FileSlice>> groups = new ArrayList<>();
    Map<String, List<FileSlice>> open = new HashMap<>();
    Map<String, Long> sizes = new HashMap<>();
    for (int at = 0; at < footers.size(); at++) {
      ParquetFiles.Footer footer = footers.get(at);
      if (sizes.merge(footer.columns, footer.bytes, Long::sum) > target || !open.containsKey(footer.columns)) {
        sizes.put(footer.columns, footer.bytes);
        open.put(footer.columns, new ArrayList<>());
        groups.add(open.get(footer.columns));
      }
      open.get(footer.columns).add(small.get(at));
    }
    groups.removeIf(group -> group.size() < 2);
    return groups;
  }

  int execute(Replacement plan) throws Exception {
    plan.begin();
    List<HoodieWriteStat> written = new ArrayList<>();
    if (holds(plan)) {
      List<Future<HoodieWriteStat>> files = new ArrayList<>();
      try (BaseHoodieWriteClient<?, ?, ?, ?> client = clients.create()) {
        ParquetFiles parquet = new ParquetFiles(clients.hadoop, client.getConfig(), fence);
        plan.groups.forEach(group -> files.add(mergers.submit(() -> merge(parquet, plan, group))));
        for (Future<HoodieWriteStat> file : files) {
          written.add(file.get());
        }
      }
    }
    if (written.isEmpty() || !holds(plan)) {
      for (List<HoodieSliceInfo> group : plan.groups) {
        clients.delete(pathOf(plan, group));
      }
      plan.abandon();
      return 0;
    }
    plan.commit(written);
    return (int) plan.slices().count();
  }

  /** False if something else has changed a file of the plan or is about to, as an INSERT OVERWRITE does. */
  private boolean holds(Replacement plan) {
    try (BaseHoodieWriteClient<?, ?, ?, ?> client = clients.create()) {
      SyncableFileSystemView view = clients.tableOf(client).getHoodieView();
      Set<String> current = plan.slices().map(HoodieSliceInfo::getPartitionPath).distinct()
          .flatMap(view::getLatestFileSlices).filter(Clustering::isOneFile)
          .map(slice -> slice.getBaseFile().get().getFileName()).collect(Collectors.toSet());
      return plan.slices().allMatch(slice -> current.contains(new Path(slice.getDataFilePath()).getName()))
          && !isOtherReplacing(plan.time);
    }
  }

  private boolean isOtherReplacing(String own) {
    return Timelines.active(clients.timeline()).filterInflightsAndRequested().getInstantsAsStream()
        .anyMatch(it -> it.getAction().matches("replacecommit|clustering") && !own.equals(HUDI.timeOf(it)));
  }

  /** The same for each attempt, so that one overwrites what the last has left. */
  private static String fileIdOf(Replacement plan, List<HoodieSliceInfo> group) {
    return UUID.nameUUIDFromBytes((plan.time + group.get(0).getFileId()).getBytes(UTF_8)) + "-0";
  }

  private static String pathOf(Replacement plan, List<HoodieSliceInfo> group) {
    String partition = group.get(0).getPartitionPath();
    return (partition.isEmpty() ? "" : partition + "/") + fileIdOf(plan, group) + "_0-0-0_" + plan.time + ".parquet";
  }

  private HoodieWriteStat merge(ParquetFiles parquet, Replacement plan, List<HoodieSliceInfo> group)
      throws IOException {
    Path file = new Path(clients.path + "/" + pathOf(plan, group));
    long rows = parquet.merge(group.stream().map(slice -> new Path(file.getParent(),
        new Path(slice.getDataFilePath()).getName())).collect(Collectors.toList()), file);
    HoodieWriteStat written = new HoodieWriteStat();
    written.setPartitionPath(group.get(0).getPartitionPath());
    written.setFileId(fileIdOf(plan, group));
    written.setPath(pathOf(plan, group));
    written.setPrevCommit(HoodieWriteStat.NULL_COMMIT);
    written.setNumWrites(rows);
    written.setNumInserts(rows);
    written.setFileSizeInBytes(file.getFileSystem(clients.hadoop).getFileStatus(file).getLen());
    written.setTotalWriteBytes(written.getFileSizeInBytes());
    return written;
  }
}
