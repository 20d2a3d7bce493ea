package flinkhudi.maintenance;

import static flinkhudi.hudi.HudiCalls.call;
import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.hudi.StoredTable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutorService;
import org.apache.hadoop.conf.Configuration;
import org.apache.hudi.client.BaseHoodieWriteClient;
import org.apache.hudi.client.SparkRDDWriteClient;
import org.apache.hudi.client.WriteStatus;
import org.apache.hudi.client.common.HoodieSparkEngineContext;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.config.HoodieWriteConfig;
import org.apache.hudi.table.HoodieSparkTable;
import org.apache.hudi.table.HoodieTable;
import org.apache.hudi.table.action.HoodieWriteMetadata;
import org.apache.spark.api.java.JavaRDD;

/** Hudi's Spark clients, which merge each file group in a task of its own. */
final class SparkClients extends WriteClients {
  /** The client's settings that Spark SQL would fill in from the table, and the properties that hold them. */
  private static final Map<String, String> STORED = Map.of(
      "hoodie.datasource.write.recordkey.field", "hoodie.table.recordkey.fields",
      "hoodie.datasource.write.partitionpath.field", "hoodie.table.partition.fields",
      "hoodie.datasource.write.payload.class", "hoodie.compaction.payload.class",
      // Without these, Hudi 0.14 would order a stored row and its update by a column named ts.
      "hoodie.datasource.write.precombine.field", "hoodie.table.precombine.field",
      "hoodie.payload.ordering.field", "hoodie.table.precombine.field",
      "hoodie.payload.event.time.field", "hoodie.table.precombine.field");

  private final Map<String, String> spark;
  private final Properties properties = new Properties();

  private SparkClients(Settings.Table table, Map<String, String> options, Configuration hadoop, StoredTable stored) {
    super(table.path, hadoop, stored, options);
    spark = table.spark;
    properties.putAll(options);
    properties.putAll(stored.all());
    STORED.forEach((setting, property) -> {
      if (stored.get(property) != null) {
        properties.put(setting, stored.get(property));
      }
    });
    properties.put("hoodie.auto.commit", "false");
  }

  /** Returns null if there is no table yet. */
  static WriteClients open(Settings.Table table, Map<String, String> given) throws IOException {
    Map<String, String> options = new HashMap<>(given);
    options.putAll(FORCED);
    Configuration hadoop = Hadoop.settings(options);
    if (HUDI.readsBothListForms()) {
      // Parquet's old form of a list cannot hold NULL.
      hadoop.setBoolean("parquet.avro.write-old-list-structure", false);
    }
    StoredTable stored = StoredTable.read(table.path, hadoop);
    return stored == null ? null : new SparkClients(table, options, hadoop, stored);
  }

  @Override
  HoodieTableMetaClient timeline() {
    HoodieTableMetaClient.Builder builder = HoodieTableMetaClient.builder().setBasePath(path);
    call(builder, "setConf", HUDI.storageSettingsOf(hadoop));
    return builder.build();
  }

  @Override
  void loadSchema(HoodieTableMetaClient table) {
    properties.put("hoodie.avro.schema", HUDI.schemaOf(table));
  }

  @Override
  BaseHoodieWriteClient<?, ?, ?, ?> create() {
    HoodieWriteConfig config =
        harmless(HoodieWriteConfig.newBuilder().withProperties(properties).withPath(path).build());
    HoodieSparkEngineContext engine = new HoodieSparkEngineContext(Spark.context(spark));
    Configuration own = HUDI.hadoopSettingsOf(engine);
    hadoop.forEach(entry -> own.set(entry.getKey(), entry.getValue()));
    return new SparkRDDWriteClient<>(engine, config);
  }

  @Override
  HoodieTable<?, ?, ?, ?> tableOf(BaseHoodieWriteClient<?, ?, ?, ?> client) {
    return HoodieSparkTable.create(client.getConfig(), client.getEngineContext());
  }

  /** Hudi's client itself takes back a plan that a dead run left inflight. */
  @Override
  void compact(String plan, Fence fence, ExecutorService mergers, int threads) throws Exception {
    HoodieTableMetaClient table = timeline();
    loadSchema(table);
    Timelines.pendingPlan(table, plan);
    Timelines.readPlan(table, plan);
    try (BaseHoodieWriteClient<?, ?, ?, ?> client = create()) {
      fence.confirm();
      HoodieWriteMetadata<?> merged =
          mergers.submit(() -> Spark.asGroup(Spark.context(spark), path + " " + plan, () -> merge(client, plan))).get();
      fence.confirm();
      HUDI.commitSparkCompaction(client, plan, merged);
    }
  }

  /** Hudi keeps the tasks' results, so collecting them here does not merge a second time at the commit. */
  private static HoodieWriteMetadata<?> merge(BaseHoodieWriteClient<?, ?, ?, ?> client, String plan) {
    HoodieWriteMetadata<?> merged = client.compact(plan);
    for (Object result : ((JavaRDD<?>) merged.getWriteStatuses()).collect()) {
      requireNoFailure(plan, (WriteStatus) result);
    }
    return merged;
  }
}
