package flinkhudi.hudi;

import static flinkhudi.hudi.HudiCalls.call;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.data.RowData;
import org.apache.hudi.avro.model.HoodieCleanerPlan;
import org.apache.hudi.avro.model.HoodieRequestedReplaceMetadata;
import org.apache.hudi.avro.model.HoodieRollbackMetadata;
import org.apache.hudi.client.BaseHoodieTableServiceClient;
import org.apache.hudi.client.BaseHoodieWriteClient;
import org.apache.hudi.client.HoodieFlinkWriteClient;
import org.apache.hudi.client.WriteStatus;
import org.apache.hudi.common.engine.HoodieEngineContext;
import org.apache.hudi.common.model.CompactionOperation;
import org.apache.hudi.common.model.FileSlice;
import org.apache.hudi.common.model.HoodieCommitMetadata;
import org.apache.hudi.common.model.HoodieKey;
import org.apache.hudi.common.model.HoodieRecord;
import org.apache.hudi.common.model.HoodieReplaceCommitMetadata;
import org.apache.hudi.common.model.TableServiceType;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.TableSchemaResolver;
import org.apache.hudi.common.table.timeline.HoodieActiveTimeline;
import org.apache.hudi.common.table.timeline.HoodieDefaultTimeline;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.common.table.timeline.TimelineMetadataUtils;
import org.apache.hudi.common.table.view.HoodieTableFileSystemView;
import org.apache.hudi.common.util.Option;
import org.apache.hudi.configuration.OptionsResolver;
import org.apache.hudi.sink.bootstrap.BootstrapOperator;
import org.apache.hudi.sink.bootstrap.IndexRecord;
import org.apache.hudi.table.HoodieFlinkCopyOnWriteTable;
import org.apache.hudi.table.HoodieFlinkTable;
import org.apache.hudi.table.HoodieTable;
import org.apache.hudi.table.action.HoodieWriteMetadata;
import org.apache.hudi.table.action.compact.HoodieFlinkMergeOnReadTableCompactor;
import org.apache.hudi.util.CompactionUtil;

/** Hudi 0.14, which the runtime is compiled against. */
final class Hudi0 implements HudiRelease {
  @Override
  public String timeOf(HoodieInstant instant) {
    return instant.getTimestamp();
  }

  @Override
  public String completionOf(HoodieInstant instant) {
    return instant.getStateTransitionTime();
  }

  @Override
  public String readPositionOf(HoodieInstant instant) {
    return instant.getTimestamp();
  }

  @Override
  public HoodieRollbackMetadata readRollback(HoodieTimeline timeline, HoodieInstant rollback) throws IOException {
    return TimelineMetadataUtils.deserializeHoodieRollbackMetadata(timeline.getInstantDetails(rollback).get());
  }

  @Override
  public boolean misreadsTimesEndingIn999() {
    // Only 0.14.0 does. It finds such a time in a timeline that has nothing but a later one.
    return new HoodieDefaultTimeline(Stream.of(new HoodieInstant(false, "deltacommit", "20260102000000000")), null)
        .containsInstant("20260101000000999");
  }

  @Override
  public Object storageSettingsOf(org.apache.hadoop.conf.Configuration hadoop) {
    return hadoop;
  }

  @Override
  public String schemaOf(HoodieTableMetaClient table) {
    return call(new TableSchemaResolver(table), "getTableAvroSchema", false).toString();
  }

  @Override
  public HoodieTableFileSystemView listedFilesOf(
      HoodieTableMetaClient table, HoodieTimeline visible, org.apache.hadoop.conf.Configuration hadoop) {
    return new HoodieTableFileSystemView(table, visible);
  }

  @Override
  public String orderingFieldsOf(Configuration options) {
    return OptionsResolver.getPreCombineField(options);
  }

  @Override
  public boolean writesOlderTableVersions() {
    return false;
  }

  @Override
  public boolean hasMergeModes() {
    return false;
  }

  @Override
  public boolean readsShorterDecimalsInLogs() {
    return false;
  }

  @Override
  public boolean prefixesKeysByPartitioning() {
    return false;
  }

  @Override
  public boolean hasFalseKeySpellingCheck() {
    return true;
  }

  @Override
  public boolean upsertsKeysInMillis() {
    return false;
  }

  @Override
  public boolean splitsKeysToHashThem() {
    return false;
  }

  @Override
  public Map.Entry<String, String> nestedColumnReplacement() {
    return Map.entry("org.apache.hudi.avro.HoodieAvroWriteSupport", "flinkhudi.nested.ListWriteSupport");
  }

  @Override
  public boolean queriesThroughIoFactory() {
    return false;
  }

  @Override
  public boolean spreadsNotNullInwards() {
    return true;
  }

  @Override
  public boolean readsBothListForms() {
    return false;
  }

  @Override
  public boolean alwaysNumbersOperators() {
    return false;
  }

  @Override
  public boolean keepsWritesByCheckpoint() {
    return false;
  }

  @Override
  public boolean sendsRecordsThroughKryo() {
    return true;
  }

  @Override
  public boolean buffersRowsInPages() {
    return false;
  }

  @Override
  public boolean holdsSplitsBack() {
    return false;
  }

  @Override
  @SuppressWarnings({"unchecked", "rawtypes"})
  public Object indexRecordOf(Object record, RowData row, String fileId, String instant) {
    HoodieKey key = ((HoodieRecord<?>) record).getKey();
    return new IndexRecord(
        BootstrapOperator.generateHoodieRecord(key, new FileSlice(key.getPartitionPath(), instant, fileId)));
  }

  @Override
  public void inheritOrderingFields(Configuration options, HoodieTableMetaClient table) {
    CompactionUtil.setPreCombineField(options, table);
  }

  @Override
  public void rollBackCompaction(HoodieFlinkWriteClient<?> client, HoodieFlinkTable<?> table, HoodieInstant inflight,
      Function<String, Option<?>> begun) {
    call(table, "rollbackInflightCompaction", inflight, begun);
  }

  @Override
  @SuppressWarnings("unchecked")
  public List<WriteStatus> mergeFileGroup(HoodieFlinkTable<Object> table, CompactionOperation group, String time,
      Supplier<HoodieFlinkCopyOnWriteTable<Object>> writer) throws IOException {
    HoodieFlinkMergeOnReadTableCompactor<Object> compactor = new HoodieFlinkMergeOnReadTableCompactor<>();
    HoodieTableMetaClient meta = table.getMetaClient();
    String latest = compactor.getMaxInstantTime(meta);
    return compactor.compact(
        writer.get(), meta, table.getConfig(), group, time, latest, table.getTaskContextSupplier());
  }

  @Override
  public void commitFlinkCompaction(HoodieFlinkWriteClient<Object> client,
      HoodieTable<Object, List<HoodieRecord<Object>>, List<HoodieKey>, List<WriteStatus>> table,
      HoodieCommitMetadata files, String time) {
    client.completeTableService(TableServiceType.COMPACT, files, table, time, Option.empty());
  }

  @Override
  public void requestClustering(HoodieTableMetaClient table, String time, HoodieRequestedReplaceMetadata plan)
      throws IOException {
    table.getActiveTimeline().saveToPendingReplaceCommit(HoodieTimeline.getReplaceCommitRequestedInstant(time),
        TimelineMetadataUtils.serializeRequestedReplaceMetadata(plan));
  }

  @Override
  public void beginClustering(HoodieTableMetaClient table, HoodieInstant requested) {
    table.getActiveTimeline().transitionReplaceRequestedToInflight(requested, Option.empty());
  }

  @Override
  public void commitClustering(BaseHoodieWriteClient<?, ?, ?, ?> client, HoodieTable<?, ?, ?, ?> table,
      HoodieReplaceCommitMetadata files, String time) {
    HudiCalls.invoke(BaseHoodieTableServiceClient.class, client.getTableServiceClient(), "completeClustering", files,
        table, time, Option.empty());
  }

  @Override
  public void requestClean(BaseHoodieWriteClient<?, ?, ?, ?> client, HoodieTableMetaClient table,
      HoodieCleanerPlan plan) throws IOException {
    table.getActiveTimeline().saveToCleanRequested(new HoodieInstant(HoodieInstant.State.REQUESTED,
        HoodieTimeline.CLEAN_ACTION, HoodieActiveTimeline.createNewInstantTime()),
        TimelineMetadataUtils.serializeCleanerPlan(plan));
  }

  @Override
  public org.apache.hadoop.conf.Configuration hadoopSettingsOf(HoodieEngineContext engine) {
    return engine.getHadoopConf().get();
  }

  @Override
  public void commitSparkCompaction(
      BaseHoodieWriteClient<?, ?, ?, ?> client, String time, HoodieWriteMetadata<?> merged) {
    call(client, "commitCompaction", time, merged.getCommitMetadata().get(), Option.empty());
  }
}
