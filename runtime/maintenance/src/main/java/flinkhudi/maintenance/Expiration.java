package flinkhudi.maintenance;

import flinkhudi.Json;
import flinkhudi.catalog.Entries;
import flinkhudi.catalog.GlueEntries;
import flinkhudi.catalog.MetastoreEntries;
import flinkhudi.hudi.Expiry;
import flinkhudi.hudi.TableNotes;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.avro.model.HoodieSliceInfo;
import org.apache.hudi.client.BaseHoodieWriteClient;
import org.apache.hudi.common.model.FileSlice;
import org.apache.hudi.common.model.HoodieFileGroup;
import org.apache.hudi.common.model.WriteOperationType;
import org.apache.hudi.common.table.view.SyncableFileSystemView;
import org.slf4j.LoggerFactory;

/**
 * Drops a table's expired partitions. One run takes them out of the table, in one commit, and the next deletes their
 * files, so that a query which has begun can end.
 */
final class Expiration {
  private final WriteClients clients;
  private final Fence fence;
  private final Expiry expiry;
  private final LocalDate firstKept;

  Expiration(WriteClients clients, Fence fence, Expiry expiry) {
    this.clients = clients;
    this.fence = fence;
    this.expiry = expiry;
    firstKept = expiry.firstKept(Instant.now());
  }

  boolean covers(String folder) {
    return expiry.lastDayOf(folder).filter(firstKept::isAfter).isPresent();
  }

  /** The files of the partitions that an earlier run has dropped. */
  Stream<String> droppedFilesIn(Partition partition, SyncableFileSystemView view) {
    return !covers(partition.path) || isCompacting(partition, view) ? Stream.empty()
        : view.getAllReplacedFileGroups(partition.path).flatMap(HoodieFileGroup::getAllRawFileSlices)
            .flatMap(Partition::filesOf);
  }

  /** The plan would fail without its files. The next run executes it first. */
  private static boolean isCompacting(Partition partition, SyncableFileSystemView view) {
    return view.getPendingCompactionOperations()
        .anyMatch(it -> it.getRight().getPartitionPath().equals(partition.path));
  }

  /** Returns how many partitions it has dropped. */
  int run(List<Partition> partitions) throws IOException {
    partitions.stream().filter(it -> expiry.lastDayOf(it.path).isEmpty()).findAny().ifPresent(it -> LoggerFactory
        .getLogger(Expiration.class).warn("Partitions that name no date are kept, such as {}.", it.path));
    List<List<FileSlice>> groups = new ArrayList<>();
    try (BaseHoodieWriteClient<?, ?, ?, ?> client = clients.create()) {
      SyncableFileSystemView view = clients.tableOf(client).getHoodieView();
      for (Partition partition : partitions) {
        if (covers(partition.path) && !isCompacting(partition, view)) {
          groups.add(view.getLatestFileSlices(partition.path).collect(Collectors.toList()));
          removeIfEmpty(partition);
        }
      }
    }
    groups.removeIf(List::isEmpty);
    return groups.isEmpty() ? 0
        : execute(clients, Replacement.plan(clients, fence, WriteOperationType.DELETE_PARTITION, groups));
  }

  private void removeIfEmpty(Partition partition) throws IOException {
    if (partition.files.isEmpty()) {
      fence.check();
      for (FileStatus marker : clients.list(partition.path)) {
        if (marker.getPath().getName().startsWith(Partition.MARKER)) {
          clients.delete(partition.pathOf(marker.getPath().getName()));
        }
      }
      for (Path folder = new Path(partition.path); !folder.getName().isEmpty()
          && clients.list(folder.toString()).isEmpty(); folder = folder.getParent()) {
        clients.delete(folder.toString());
      }
    }
  }

  /** The note lets a state index forget the file groups, in case their partitions are written again. */
  static int execute(WriteClients clients, Replacement plan) throws IOException {
    plan.begin();
    if (clients.hasStateIndex()) {
      new TableNotes(clients.path, clients.hadoop).write(TableNotes.DROPPED + "/" + plan.time,
          plan.slices().map(HoodieSliceInfo::getFileId).collect(Collectors.joining("\n")));
    }
    plan.commit(List.of());
    return plan.groups.size();
  }

  /** Goes by what the catalog has, so that a run makes up for any that could not reach it. */
  void dropFrom(JsonNode catalog) throws Exception {
    String database = Json.text(catalog, "database");
    String root = new Path(clients.path).toUri().getPath() + "/";
    try (Entries entries = catalog.has("uris")
        ? MetastoreEntries.at(catalog.get("uris").asText(), clients.hadoop, database) : new GlueEntries(database)) {
      for (String name : Entries.namesOf(Json.text(catalog, "table"))) {
        if (entries.locationOf(name).filter(location -> Entries.isSame(clients.path, location)).isPresent()) {
          fence.check();
          entries.dropPartitions(name, location -> {
            String folder = new Path(location).toUri().getPath();
            return folder.startsWith(root) && covers(folder.substring(root.length()));
          });
        }
      }
    }
  }
}
