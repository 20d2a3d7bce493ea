package flinkhudi.maintenance;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.hudi.StoredTable;
import flinkhudi.nested.Replacements;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import org.apache.flink.configuration.Configuration;
import org.apache.hudi.client.BaseHoodieWriteClient;
import org.apache.hudi.client.HoodieFlinkWriteClient;
import org.apache.hudi.client.common.HoodieFlinkEngineContext;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.HadoopConfigurations;
import org.apache.hudi.table.HoodieTable;
import org.apache.hudi.util.CompactionUtil;
import org.apache.hudi.util.FlinkWriteClients;
import org.apache.hudi.util.StreamerUtil;

/**
 * Hudi's Flink clients, without a Flink cluster. They are built here because Hudi's own factories start a timeline
 * server, and one of them would point the live writer's tasks at that server.
 */
final class FlinkClients extends WriteClients {
  /** Options that Flink's table factory fills in from the DDL or the table, and the properties that hold them. */
  private static final Map<String, String> STORED = Map.of(
      "hoodie.table.name", "hoodie.table.name",
      "table.type", "hoodie.table.type",
      "hoodie.datasource.write.recordkey.field", "hoodie.table.recordkey.fields",
      "hoodie.datasource.write.partitionpath.field", "hoodie.table.partition.fields");

  private final Configuration options;

  private FlinkClients(Configuration options, org.apache.hadoop.conf.Configuration hadoop, StoredTable stored) {
    super(options.get(FlinkOptions.PATH), hadoop, stored, options.toMap());
    this.options = options;
    inheritFromTable(options, stored);
    // Hudi 1.2 would write each row's partition value anew from its folder's name, read in the options' style.
    String style = FlinkOptions.HIVE_STYLE_PARTITIONING.key();
    hadoop.setBoolean(style, Boolean.parseBoolean(stored.get(style)));
    if (!Boolean.parseBoolean(stored.get("hoodie.datasource.write.drop.partition.columns"))) {
      hadoop.unset(FlinkOptions.PARTITION_PATH_FIELD.key());
    }
  }

  /** Returns null if there is no table yet. */
  static WriteClients open(Settings.Table table, Map<String, String> given) throws IOException {
    Replacements.install();
    Configuration options = Configuration.fromMap(given);
    FORCED.forEach(options::setString);
    options.set(FlinkOptions.CLEAN_ASYNC_ENABLED, false);
    options.set(FlinkOptions.PATH, table.path);
    org.apache.hadoop.conf.Configuration hadoop = HadoopConfigurations.getHadoopConf(options);
    StoredTable stored = StoredTable.read(table.path, hadoop);
    return stored == null ? null : new FlinkClients(options, hadoop, stored);
  }

  private static void inheritFromTable(Configuration options, StoredTable stored) {
    STORED.forEach((option, property) -> {
      if (stored.get(property) != null) {
        options.setString(option, stored.get(property));
      }
    });
    String payload = stored.get("hoodie.compaction.payload.class");
    if (payload != null && !options.contains(FlinkOptions.PAYLOAD_CLASS_NAME)) {
      options.set(FlinkOptions.PAYLOAD_CLASS_NAME, payload);
    }
    // The table factory makes the same correction for the writer.
    int retained = options.get(FlinkOptions.CLEAN_RETAIN_COMMITS);
    if (retained >= options.get(FlinkOptions.ARCHIVE_MIN_COMMITS)) {
      options.set(FlinkOptions.ARCHIVE_MIN_COMMITS, retained + 10);
      options.set(FlinkOptions.ARCHIVE_MAX_COMMITS, retained + 20);
    }
  }

  @Override
  HoodieTableMetaClient timeline() {
    return StreamerUtil.createMetaClient(path, hadoop);
  }

  @Override
  void loadSchema(HoodieTableMetaClient table) throws Exception {
    CompactionUtil.setAvroSchema(options, table);
    HUDI.inheritOrderingFields(options, table);
  }

  @Override
  HoodieFlinkWriteClient<Object> create() {
    return new HoodieFlinkWriteClient<>(new HoodieFlinkEngineContext(new org.apache.hadoop.conf.Configuration(hadoop)),
        harmless(FlinkWriteClients.getHoodieClientConfig(new Configuration(options), false, false)));
  }

  @Override
  HoodieTable<?, ?, ?, ?> tableOf(BaseHoodieWriteClient<?, ?, ?, ?> client) {
    return ((HoodieFlinkWriteClient<?>) client).getHoodieTable();
  }

  @Override
  void compact(String plan, Fence fence, ExecutorService mergers, int threads) throws Exception {
    new Compaction(this, plan, fence).execute(mergers, threads);
  }
}
