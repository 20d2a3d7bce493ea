package flinkhudi.maintenance;

import flinkhudi.Refusal;
import flinkhudi.hudi.StoredTable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.client.BaseHoodieWriteClient;
import org.apache.hudi.client.WriteStatus;
import org.apache.hudi.common.model.HoodieFailedWritesCleaningPolicy;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.config.HoodieCleanConfig;
import org.apache.hudi.config.HoodieWriteConfig;
import org.apache.hudi.table.HoodieTable;

/** Makes one engine's Hudi clients for a table. They have the writer's settings, and cannot disturb it. */
abstract class WriteClients {
  /** Laid over the writer's options. */
  static final Map<String, String> FORCED = Map.of(
      "hoodie.table.services.enabled", "true",
      "hoodie.embed.timeline.server", "false",
      "hoodie.filesystem.view.type", "MEMORY",
      "hoodie.write.markers.type", "DIRECT",
      // Rolling back by listing can take the log files that the writer has started on top of the plan.
      "hoodie.rollback.using.markers", "true",
      "hoodie.fail.on.timeline.archiving", "true",
      // Only a pipeline can stream into the metadata table.
      "hoodie.metadata.streaming.write.enabled", "false",
      // Hudi 0.14.2 would refuse a table with one key column and several partition columns. Maintenance makes no key.
      "hoodie.write.complex.keygen.validation.enable", "false",
      // Hadoop's shutdown hook would close the storage under a commit that SIGTERM lets finish.
      "hadoop.fs.automatic.close", "false");

  final String path;
  final Configuration hadoop;
  final StoredTable stored;
  private final boolean hasStateIndex;

  WriteClients(String path, Configuration hadoop, StoredTable stored, Map<String, String> options) {
    this.path = path;
    this.hadoop = hadoop;
    this.stored = stored;
    hasStateIndex = !"BUCKET".equalsIgnoreCase(options.get("index.type"))
        && !"insert".equalsIgnoreCase(options.get("write.operation"));
    String version = String.valueOf(StoredTable.versionWritten(options));
    if (!version.equals(stored.get("hoodie.table.version"))) {
      throw new Refusal("the table has version " + stored.get("hoodie.table.version")
          + ", but is declared with version " + version
          + ". Maintain it with the same versions as its writer, after the writer has started on them.");
    }
  }

  /** A view of the timeline as it is now. */
  abstract HoodieTableMetaClient timeline();

  /** Takes the table's present schema for the clients made from now on. The table must have a commit. */
  abstract void loadSchema(HoodieTableMetaClient table) throws Exception;

  /** A client for one thread: Hudi changes a client's settings as it works. */
  abstract BaseHoodieWriteClient<?, ?, ?, ?> create();

  /** The table as it is now. */
  abstract HoodieTable<?, ?, ?, ?> tableOf(BaseHoodieWriteClient<?, ?, ?, ?> client);

  /** Executes a plan, and commits it unless a record failed. An interrupt of {@code mergers} stops it. */
  abstract void compact(String plan, Fence fence, ExecutorService mergers, int threads) throws Exception;

  boolean exists(String pathInTable) throws IOException {
    Path file = new Path(path + "/" + pathInTable);
    return file.getFileSystem(hadoop).exists(file);
  }

  /** A file, or a folder that is empty. */
  void delete(String pathInTable) throws IOException {
    Path file = new Path(path + "/" + pathInTable);
    file.getFileSystem(hadoop).delete(file, false);
  }

  /** True also where the options do not say, as Spark's do not. */
  boolean hasStateIndex() {
    return hasStateIndex;
  }

  /** Empty if there is no such folder. */
  List<FileStatus> list(String folderInTable) throws IOException {
    Path folder = new Path(path + "/" + folderInTable);
    try {
      return List.of(folder.getFileSystem(hadoop).listStatus(folder));
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  static void requireNoFailure(String time, WriteStatus file) {
    if (file.hasErrors() || file.hasGlobalError() || file.getTotalErrorRecords() > 0) {
      throw new Refusal("the compaction " + time + " was not committed: " + file.getTotalErrorRecords()
          + " records failed in file group " + file.getFileId() + ". Hudi's log has the cause.");
    }
  }

  HoodieWriteConfig harmless(HoodieWriteConfig config) {
    // Under LAZY a clean rolls back the instant of a writer that is down, whose offsets may be checkpointed already.
    // Hudi 1.x forces LAZY over any option, so this is set on the built configuration.
    config.setValue(HoodieCleanConfig.FAILED_WRITES_CLEANER_POLICY, HoodieFailedWritesCleaningPolicy.NEVER.name());
    if (config.isMetadataTableEnabled() != stored.hasMetadataTable()) {
      throw new Refusal("the table has " + (stored.hasMetadataTable() ? "a" : "no") + " metadata table, but its options"
          + " say metadata.enabled=" + config.isMetadataTableEnabled() + ". Give it the options that its writer has.");
    }
    return config;
  }
}
