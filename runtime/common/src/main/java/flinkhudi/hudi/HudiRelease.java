package flinkhudi.hudi;

import static flinkhudi.hudi.HudiRelease.HUDI;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.data.RowData;
import org.apache.hudi.avro.model.HoodieCleanerPlan;
import org.apache.hudi.avro.model.HoodieRequestedReplaceMetadata;
import org.apache.hudi.avro.model.HoodieRollbackMetadata;
import org.apache.hudi.client.BaseHoodieWriteClient;
import org.apache.hudi.client.HoodieFlinkWriteClient;
import org.apache.hudi.client.WriteStatus;
import org.apache.hudi.common.engine.HoodieEngineContext;
import org.apache.hudi.common.model.CompactionOperation;
import org.apache.hudi.common.model.HoodieCommitMetadata;
import org.apache.hudi.common.model.HoodieKey;
import org.apache.hudi.common.model.HoodieRecord;
import org.apache.hudi.common.model.HoodieReplaceCommitMetadata;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.HoodieTableVersion;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.common.table.view.HoodieTableFileSystemView;
import org.apache.hudi.common.util.Option;
import org.apache.hudi.table.HoodieFlinkCopyOnWriteTable;
import org.apache.hudi.table.HoodieFlinkTable;
import org.apache.hudi.table.HoodieTable;
import org.apache.hudi.table.action.HoodieWriteMetadata;

/**
 * All that differs between Hudi's major releases. Other code asks {@link #HUDI} what the release can do, and never
 * which release it is. A new major release is one more class, and a line in {@link #HUDI}.
 *
 * <p>An implementation is loaded beside Hudi's bundle for Flink or for Spark, and each lacks the other's classes. Its
 * methods may name both, but must not pass one of those classes where a superclass is declared, since the JVM would
 * load both to check that. A test loads each implementation without them.
 */
public interface HudiRelease {
  /** The release on the class path. A job with no Hudi table may have none, and must not touch this. */
  HudiRelease HUDI = HoodieTableVersion.current().versionCode() > 6 ? new Hudi1() : new Hudi0();

  // The timeline

  /** The time at which the instant was requested, which is also its name. */
  String timeOf(HoodieInstant instant);

  /** The time at which it was completed. A write may have been requested long before its rows came. */
  String completionOf(HoodieInstant instant);

  /** The value of read.start-commit that makes a streaming reader begin with this completed instant. */
  String readPositionOf(HoodieInstant instant);

  /** What a completed rollback has undone. */
  HoodieRollbackMetadata readRollback(HoodieTimeline timeline, HoodieInstant rollback) throws IOException;

  /** Whether it has the fault that {@link InstantTimes} describes. */
  boolean misreadsTimesEndingIn999();

  // Tables

  /** Hadoop's settings, as the builder of a HoodieTableMetaClient takes them. */
  Object storageSettingsOf(org.apache.hadoop.conf.Configuration hadoop);

  /** The last commit's schema, as Avro's JSON, without Hudi's meta columns. */
  String schemaOf(HoodieTableMetaClient table);

  /** A view of the files that the timeline's instants wrote, made by listing folders. Needs the bundle for Flink. */
  HoodieTableFileSystemView listedFilesOf(
      HoodieTableMetaClient table, HoodieTimeline visible, org.apache.hadoop.conf.Configuration hadoop);

  /** The columns that order a key's rows under these options, with commas between them. May be null. */
  String orderingFieldsOf(Configuration options);

  /** Whether hoodie.write.table.version can keep a table at an older version than the release's own. */
  boolean writesOlderTableVersions();

  /** Whether a merge mode or a record merger can take the place of a payload class. */
  boolean hasMergeModes();

  /** Whether it reads log files in which a decimal has fewer bytes than the table now gives it. */
  boolean readsShorterDecimalsInLogs();

  // Keys

  /**
   * Whether a key of one column is stored as "column:value" when the table has several partition columns. Otherwise
   * the key generator decides that.
   */
  boolean prefixesKeysByPartitioning();

  /** Whether its check of how such keys are spelled refuses sound tables too, and so has to be turned off. */
  boolean hasFalseKeySpellingCheck();

  /** Whether an upsert leaves a timestamp's microseconds out of a key. A bulk insert does so in every release. */
  boolean upsertsKeysInMillis();

  /** Whether the bucket index finds the hashed columns by splitting the key's text at its commas and colons. */
  boolean splitsKeysToHashThem();

  // Nested columns

  /** The name of the class of Hudi's that mishandles nested columns, and the name of ours that takes its place. */
  Map.Entry<String, String> nestedColumnReplacement();

  /** Whether that replacement also serves queries. Otherwise each query's input format has to be replaced. */
  boolean queriesThroughIoFactory();

  /** Whether its appending writer takes all that is inside a NOT NULL column for NOT NULL too. */
  boolean spreadsNotNullInwards();

  /** Whether it can still read lists of Parquet's old form while Parquet is set to write the standard form. */
  boolean readsBothListForms();

  // A Flink job's operators

  /** Whether every one of its patch releases numbers the ids of operators, so that their savepoints fit each other. */
  boolean alwaysNumbersOperators();

  /**
   * Whether the coordinator keeps several open writes, each under a checkpoint's id. Otherwise it has one, and opens
   * the next when every task has reported.
   */
  boolean keepsWritesByCheckpoint();

  /** Whether its tasks send each other records that have no serializer of their own. */
  boolean sendsRecordsThroughKryo();

  /** Whether a write task buffers its rows in a pool of memory pages. */
  boolean buffersRowsInPages();

  /** Whether a streaming reader can spread the splits that it finds in one poll over several polls. */
  boolean holdsSplitsBack();

  /**
   * The element that tells the state index which file group has a row's key.
   *
   * @param record What Hudi's RowDataToHoodieFunction has made of the row.
   */
  Object indexRecordOf(Object record, RowData row, String fileId, String instant) throws ReflectiveOperationException;

  // Compaction with the Flink client

  /** Copies the table's stored ordering columns, by which its readers merge, into the options. */
  void inheritOrderingFields(Configuration options, HoodieTableMetaClient table);

  /**
   * Takes an inflight compaction back to requested.
   *
   * @param begun Finds, by the compaction's time, a rollback of it that a dead run began.
   */
  void rollBackCompaction(HoodieFlinkWriteClient<?> client, HoodieFlinkTable<?> table, HoodieInstant inflight,
      Function<String, Option<?>> begun);

  /**
   * Merges one file group's base and log files into a new base file, as Hudi's compaction operator does.
   *
   * @param writer Writes that file, in a release whose compactor leaves this to a copy-on-write table.
   */
  List<WriteStatus> mergeFileGroup(HoodieFlinkTable<Object> table, CompactionOperation group, String time,
      Supplier<HoodieFlinkCopyOnWriteTable<Object>> writer) throws IOException;

  void commitFlinkCompaction(HoodieFlinkWriteClient<Object> client,
      HoodieTable<Object, List<HoodieRecord<Object>>, List<HoodieKey>, List<WriteStatus>> table,
      HoodieCommitMetadata files, String time);

  // Plans that maintenance makes itself, with either client

  void requestClustering(HoodieTableMetaClient table, String time, HoodieRequestedReplaceMetadata plan)
      throws IOException;

  void beginClustering(HoodieTableMetaClient table, HoodieInstant requested);

  void commitClustering(BaseHoodieWriteClient<?, ?, ?, ?> client, HoodieTable<?, ?, ?, ?> table,
      HoodieReplaceCommitMetadata files, String time);

  /** The client's next clean executes it. */
  void requestClean(BaseHoodieWriteClient<?, ?, ?, ?> client, HoodieTableMetaClient table, HoodieCleanerPlan plan)
      throws IOException;

  // Compaction with the Spark client

  /** The engine's own Hadoop settings, and not a copy of them. */
  org.apache.hadoop.conf.Configuration hadoopSettingsOf(HoodieEngineContext engine);

  void commitSparkCompaction(BaseHoodieWriteClient<?, ?, ?, ?> client, String time, HoodieWriteMetadata<?> merged);
}
