package flinkhudi.read;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.FirstStart;
import flinkhudi.Internals;
import flinkhudi.JobContext;
import flinkhudi.Refusal;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.operators.StreamSource;
import org.apache.flink.streaming.api.transformations.LegacySourceTransformation;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.HadoopConfigurations;
import org.apache.hudi.source.StreamReadMonitoringFunction;
import org.apache.hudi.table.format.mor.MergeOnReadInputSplit;
import org.apache.hudi.util.StreamerUtil;
import org.slf4j.LoggerFactory;

/**
 * Hudi's function that watches a table for a streaming reader, with its own state, under {@link UnreadCommits}. Flink 2
 * has the interfaces of such a source in another package, hence the proxy.
 */
public final class CommitMonitor implements InvocationHandler, CheckpointedFunction, CheckpointListener, Serializable {
  private static final long serialVersionUID = 1L;
  private static final String BEFORE_ALL = "19700101000000000";
  /** Lifted for a poll that would otherwise stop short of a clustering. */
  private static final String COMMITS_LIMIT = "read.commits.limit";

  private final StreamReadMonitoringFunction hudi;
  /** The very object that Hudi's function reads. */
  private final Configuration options;
  private final String table;
  private final JobContext job;
  private final FirstStart firstStart;
  private volatile boolean running = true;
  private boolean unchecked;
  private long positionSavedIn = Long.MAX_VALUE;

  private CommitMonitor(StreamReadMonitoringFunction hudi, String table, JobContext job) {
    this.hudi = hudi;
    this.table = table;
    this.job = job;
    options = (Configuration) Internals.get(hudi, "conf");
    firstStart = job.firstStart(table, options.get(FlinkOptions.PATH));
  }

  /** Takes Hudi's streaming source. */
  public static DynamicTableSource watching(DynamicTableSource source, String table, JobContext job) {
    return Internals.afterProducing(source, made -> {
      Transformation<?> first = made.getTransitivePredecessors().stream()
          .filter(LegacySourceTransformation.class::isInstance).findFirst()
          .orElseThrow(() -> new Refusal("Hudi's new source cannot be checked for gaps. Remove the option"
              + " read.source-v2.enabled from " + table + "."));
      StreamSource<?, ?> operator = ((LegacySourceTransformation<?>) first).getOperator();
      StreamReadMonitoringFunction hudi = (StreamReadMonitoringFunction) Internals.get(operator, "userFunction");
      Internals.set(operator, "userFunction",
          Internals.proxy(hudi, new CommitMonitor(hudi, table, job), CheckpointListener.class));
    });
  }

  @Override
  public Object invoke(Object self, Method method, Object[] arguments) throws Exception {
    if ("run".equals(method.getName())) {
      run(arguments[0], method.getParameterTypes()[0]);
    } else if ("cancel".equals(method.getName())) {
      running = false;
    } else {
      return Internals.invoke(method, method.getDeclaringClass().isInstance(this) ? this : hudi, arguments);
    }
    return null;
  }

  /** With no start, Hudi takes the last commit each time, until it has read one. That passes over any before it. */
  @Override
  public void initializeState(FunctionInitializationContext context) throws Exception {
    hudi.initializeState(context);
    if (!options.contains(FlinkOptions.READ_START_COMMIT) && Internals.get(hudi, "issuedInstant") == null) {
      // Restored state with no commit in it was saved before the reader had seen one, so every commit is unread.
      options.set(FlinkOptions.READ_START_COMMIT,
          firstStart.orElse(context.isRestored() ? () -> BEFORE_ALL : this::last));
    }
  }

  private boolean tableExists() {
    return StreamerUtil.tableExists(options.get(FlinkOptions.PATH), HadoopConfigurations.getHadoopConf(options));
  }

  private String last() {
    if (!tableExists()) {
      return BEFORE_ALL;
    }
    return StreamerUtil.createMetaClient(options).getCommitsTimeline().filterCompletedInstants().lastInstant()
        .map(HUDI::readPositionOf).orElse(BEFORE_ALL);
  }

  /** @param type The interface of the context, whose own class is private. */
  private void run(Object context, Class<?> type) throws Exception {
    // A table that has been read is not waited for: if it is gone, that is a failure.
    while (running && Internals.get(hudi, "issuedInstant") == null && !tableExists()) {
      LoggerFactory.getLogger(CommitMonitor.class).info("{} waits until its writer has created the table.", table);
      TimeUnit.SECONDS.sleep(options.get(FlinkOptions.READ_STREAMING_CHECK_INTERVAL));
    }
    while (running) {
      synchronized (Internals.invoke(type.getMethod("getCheckpointLock"), context)) {
        for (MergeOnReadInputSplit split : poll(context)) {
          Internals.invoke(type.getMethod("collect", Object.class), context, split);
        }
      }
      TimeUnit.SECONDS.sleep(options.get(FlinkOptions.READ_STREAMING_CHECK_INTERVAL));
    }
  }

  private List<MergeOnReadInputSplit> poll(Object context) throws IOException {
    String instant = (String) Internals.get(hudi, "issuedInstant");
    boolean isNew = heldBack().isEmpty();
    List<MergeOnReadInputSplit> issued = new ArrayList<>();
    String limit = options.toMap().get(COMMITS_LIMIT);
    String position = instant == null ? options.get(FlinkOptions.READ_START_COMMIT) : instant;
    if (limit != null && isNew && new Clusterings(options).follow(position)) {
      options.setString(COMMITS_LIMIT, String.valueOf(Integer.MAX_VALUE));
    }
    Internals.call(hudi, "monitorDirAndForwardSplits",
        Internals.proxy(context, (self, method, arguments) -> issued.add((MergeOnReadInputSplit) arguments[0])));
    if (limit != null) {
      options.setString(COMMITS_LIMIT, limit);
    }
    if (isNew) {
      List<MergeOnReadInputSplit> all = new ArrayList<>(issued);
      all.addAll(heldBack());
      // Hudi has moved on already, so if this throws, no checkpoint may be taken any more.
      unchecked = true;
      new UnreadCommits((HoodieTableMetaClient) Internals.get(hudi, "metaClient"), options, table, job.gaps)
          .settle(position, all);
      unchecked = false;
    }
    return issued;
  }

  /** The splits that Hudi has found, and keeps for a later poll. */
  @SuppressWarnings("unchecked")
  private List<MergeOnReadInputSplit> heldBack() {
    return HUDI.holdsSplitsBack() ? (List<MergeOnReadInputSplit>) Internals.get(hudi, "remainingSplits") : List.of();
  }

  @Override
  public void snapshotState(FunctionSnapshotContext context) throws Exception {
    if (unchecked) {
      throw new IOException("the reader of " + table + " is failing");
    }
    hudi.snapshotState(context);
    if (positionSavedIn == Long.MAX_VALUE && (Internals.get(hudi, "issuedInstant") != null
        || BEFORE_ALL.equals(options.get(FlinkOptions.READ_START_COMMIT)))) {
      positionSavedIn = context.getCheckpointId();
    }
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws IOException {
    if (checkpoint >= positionSavedIn) {
      firstStart.release();
    }
  }
}
