package flinkhudi.hudi;

import static flinkhudi.hudi.HudiCalls.call;
import static flinkhudi.hudi.HudiCalls.invoke;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.lang3.reflect.ConstructorUtils;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.data.RowData;
import org.apache.hudi.avro.model.HoodieCleanerPlan;
import org.apache.hudi.avro.model.HoodieRequestedReplaceMetadata;
import org.apache.hudi.avro.model.HoodieRollbackMetadata;
import org.apache.hudi.client.BaseHoodieTableServiceClient;
import org.apache.hudi.client.BaseHoodieWriteClient;
import org.apache.hudi.client.HoodieFlinkWriteClient;
import org.apache.hudi.client.WriteStatus;
import org.apache.hudi.client.common.HoodieFlinkEngineContext;
import org.apache.hudi.common.engine.HoodieEngineContext;
import org.apache.hudi.common.model.CompactionOperation;
import org.apache.hudi.common.model.HoodieCommitMetadata;
import org.apache.hudi.common.model.HoodieKey;
import org.apache.hudi.common.model.HoodieRecord;
import org.apache.hudi.common.model.HoodieReplaceCommitMetadata;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.TableSchemaResolver;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.common.table.view.HoodieTableFileSystemView;
import org.apache.hudi.common.util.Option;
import org.apache.hudi.configuration.OptionsResolver;
import org.apache.hudi.table.HoodieFlinkCopyOnWriteTable;
import org.apache.hudi.table.HoodieFlinkTable;
import org.apache.hudi.table.HoodieTable;
import org.apache.hudi.table.action.HoodieWriteMetadata;
import org.apache.hudi.table.action.compact.HoodieFlinkMergeOnReadTableCompactor;
import org.apache.hudi.util.CompactionUtil;

/** Hudi 1.2. The runtime is compiled against 0.14, so the methods that 0.14 lacks are called by name. */
final class Hudi1 implements HudiRelease {
  @Override
  public String timeOf(HoodieInstant instant) {
    return (String) call(instant, "requestedTime");
  }

  @Override
  public String completionOf(HoodieInstant instant) {
    return (String) call(instant, "getCompletionTime");
  }

  @Override
  public String readPositionOf(HoodieInstant instant) {
    return completionOf(instant);
  }

  @Override
  public HoodieRollbackMetadata readRollback(HoodieTimeline timeline, HoodieInstant rollback) {
    return (HoodieRollbackMetadata) call(timeline, "readRollbackMetadata", rollback);
  }

  @Override
  public boolean misreadsTimesEndingIn999() {
    return false;
  }

  @Override
  public Object storageSettingsOf(org.apache.hadoop.conf.Configuration hadoop) {
    try {
      return invoke(Class.forName("org.apache.hudi.hadoop.fs.HadoopFSUtils"), null, "getStorageConfWithCopy", hadoop);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public String schemaOf(HoodieTableMetaClient table) {
    return call(new TableSchemaResolver(table), "getTableSchema", false).toString();
  }

  @Override
  public HoodieTableFileSystemView listedFilesOf(
      HoodieTableMetaClient table, HoodieTimeline visible, org.apache.hadoop.conf.Configuration hadoop) {
    return (HoodieTableFileSystemView) invoke(HoodieTableFileSystemView.class, null, "fileListingBasedFileSystemView",
        new HoodieFlinkEngineContext(hadoop), table, visible);
  }

  @Override
  public String orderingFieldsOf(Configuration options) {
    return (String) invoke(OptionsResolver.class, null, "getOrderingFieldsStr", options);
  }

  @Override
  public boolean writesOlderTableVersions() {
    return true;
  }

  @Override
  public boolean hasMergeModes() {
    return true;
  }

  @Override
  public boolean readsShorterDecimalsInLogs() {
    return true;
  }

  @Override
  public boolean prefixesKeysByPartitioning() {
    return true;
  }

  @Override
  public boolean hasFalseKeySpellingCheck() {
    return false;
  }

  @Override
  public boolean upsertsKeysInMillis() {
    return true;
  }

  @Override
  public boolean splitsKeysToHashThem() {
    return true;
  }

  @Override
  public Map.Entry<String, String> nestedColumnReplacement() {
    return Map.entry("org.apache.hudi.table.format.HoodieFlinkIOFactory", "flinkhudi.nested.ExactIoFactory");
  }

  @Override
  public boolean queriesThroughIoFactory() {
    return true;
  }

  @Override
  public boolean spreadsNotNullInwards() {
    return false;
  }

  @Override
  public boolean readsBothListForms() {
    return true;
  }

  @Override
  public boolean alwaysNumbersOperators() {
    return true;
  }

  @Override
  public boolean keepsWritesByCheckpoint() {
    return true;
  }

  @Override
  public boolean sendsRecordsThroughKryo() {
    return false;
  }

  @Override
  public boolean buffersRowsInPages() {
    return true;
  }

  @Override
  public boolean holdsSplitsBack() {
    return true;
  }

  @Override
  public Object indexRecordOf(
      Object record, RowData row, String fileId, String instant) throws ReflectiveOperationException {
    // The index does not read the row, but Flink copies it when it hands the element to a chained operator.
    return ConstructorUtils.invokeConstructor(record.getClass(), call(record, "getRecordKey"),
        call(record, "getPartitionPath"), fileId, instant, "", true, row);
  }

  @Override
  public void inheritOrderingFields(Configuration options, HoodieTableMetaClient table) {
    invoke(CompactionUtil.class, null, "setOrderingFields", options, table);
  }

  @Override
  public void rollBackCompaction(HoodieFlinkWriteClient<?> client, HoodieFlinkTable<?> table, HoodieInstant inflight,
      Function<String, Option<?>> begun) {
    call(table, "rollbackInflightCompaction", inflight, begun, call(client, "getTransactionManager"));
  }

  @Override
  @SuppressWarnings("unchecked")
  public List<WriteStatus> mergeFileGroup(HoodieFlinkTable<Object> table, CompactionOperation group, String time,
      Supplier<HoodieFlinkCopyOnWriteTable<Object>> writer) throws IOException {
    HoodieFlinkMergeOnReadTableCompactor<Object> compactor = new HoodieFlinkMergeOnReadTableCompactor<>();
    HoodieTableMetaClient meta = table.getMetaClient();
    String latest = compactor.getMaxInstantTime(meta);
    Object reader = call(call(table.getContext(), "getReaderContextFactory", meta), "getContext");
    return (List<WriteStatus>) call(compactor, "compact",
        table.getConfig(), group, time, reader, table, latest, table.getTaskContextSupplier());
  }

  @Override
  public void commitFlinkCompaction(HoodieFlinkWriteClient<Object> client,
      HoodieTable<Object, List<HoodieRecord<Object>>, List<HoodieKey>, List<WriteStatus>> table,
      HoodieCommitMetadata files, String time) {
    call(client, "completeCompaction", files, table, time);
  }

  @Override
  public void requestClustering(HoodieTableMetaClient table, String time, HoodieRequestedReplaceMetadata plan) {
    call(table.getActiveTimeline(), "saveToPendingClusterCommit",
        call(call(table, "getInstantGenerator"), "getClusteringCommitRequestedInstant", time), plan);
  }

  @Override
  public void beginClustering(HoodieTableMetaClient table, HoodieInstant requested) {
    call(table.getActiveTimeline(), "transitionClusterRequestedToInflight", requested, Option.empty());
  }

  @Override
  public void commitClustering(BaseHoodieWriteClient<?, ?, ?, ?> client, HoodieTable<?, ?, ?, ?> table,
      HoodieReplaceCommitMetadata files, String time) {
    invoke(BaseHoodieTableServiceClient.class, client.getTableServiceClient(), "completeClustering", files,
        files.getWriteStats(), table, time, List.of());
  }

  @Override
  public void requestClean(BaseHoodieWriteClient<?, ?, ?, ?> client, HoodieTableMetaClient table,
      HoodieCleanerPlan plan) {
    call(table.getActiveTimeline(), "saveToCleanRequested", call(table, "createNewInstant",
        HoodieInstant.State.REQUESTED, HoodieTimeline.CLEAN_ACTION, call(client, "createNewInstantTime", true)),
        Option.of(plan));
  }

  @Override
  public org.apache.hadoop.conf.Configuration hadoopSettingsOf(HoodieEngineContext engine) {
    return (org.apache.hadoop.conf.Configuration) call(call(engine, "getStorageConf"), "unwrap");
  }

  @Override
  public void commitSparkCompaction(
      BaseHoodieWriteClient<?, ?, ?, ?> client, String time, HoodieWriteMetadata<?> merged) {
    call(client, "commitCompaction", time, merged, Option.empty());
  }
}
