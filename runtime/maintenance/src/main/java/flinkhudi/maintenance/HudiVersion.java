package flinkhudi.maintenance;

import static flinkhudi.HudiCalls.IS_1X;
import static flinkhudi.HudiCalls.call;
import static flinkhudi.HudiCalls.invoke;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.configuration.Configuration;
import org.apache.hudi.client.HoodieFlinkWriteClient;
import org.apache.hudi.client.WriteStatus;
import org.apache.hudi.common.model.CompactionOperation;
import org.apache.hudi.common.model.HoodieCommitMetadata;
import org.apache.hudi.common.model.TableServiceType;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.common.util.Option;
import org.apache.hudi.table.HoodieFlinkTable;
import org.apache.hudi.table.action.compact.HoodieFlinkMergeOnReadTableCompactor;
import org.apache.hudi.util.CompactionUtil;

/** Every call of maintenance on Flink that differs between Hudi 0.14 and 1.2. */
final class HudiVersion {
  private HudiVersion() {
  }

  static void markInflight(HoodieTableMetaClient table, HoodieInstant requested) {
    call(table.getActiveTimeline(), "transitionCompactionRequestedToInflight", requested);
  }

  /** The stored ordering fields are those that readers merge by. */
  static void setOrderingFields(Configuration options, HoodieTableMetaClient table) {
    if (IS_1X) {
      invoke(CompactionUtil.class, null, "setOrderingFields", options, table);
    } else {
      CompactionUtil.setPreCombineField(options, table);
    }
  }

  /** Takes an inflight compaction back to requested, finishing the rollback of it that a dead run began, if any. */
  static void rollBack(HoodieFlinkWriteClient<?> client, HoodieFlinkTable<?> table, HoodieInstant inflight) {
    Function<String, Option<?>> begun =
        time -> client.getTableServiceClient().getPendingRollbackInfo(table.getMetaClient(), time, false);
    if (IS_1X) {
      call(table, "rollbackInflightCompaction", inflight, begun, call(client, "getTransactionManager"));
    } else {
      call(table, "rollbackInflightCompaction", inflight, begun);
    }
  }

  /** Merges one file group's base and log files into a new base file, as Hudi's compaction operator does. */
  @SuppressWarnings("unchecked")
  static List<WriteStatus> merge(HoodieFlinkTable<Object> table, CompactionOperation group, String time)
      throws IOException {
    HoodieFlinkMergeOnReadTableCompactor<Object> compactor = new HoodieFlinkMergeOnReadTableCompactor<>();
    HoodieTableMetaClient meta = table.getMetaClient();
    String latest = compactor.getMaxInstantTime(meta);
    if (IS_1X) {
      Object reader = call(call(table.getContext(), "getReaderContextFactory", meta), "getContext");
      return (List<WriteStatus>) call(compactor, "compact",
          table.getConfig(), group, time, reader, table, latest, table.getTaskContextSupplier());
    }
    return compactor.compact(MergingTable.of(table),
        meta, table.getConfig(), group, time, latest, table.getTaskContextSupplier());
  }

  static void commit(
      HoodieFlinkWriteClient<Object> client, HoodieFlinkTable<Object> table, HoodieCommitMetadata files, String time) {
    if (IS_1X) {
      call(client, "completeCompaction", files, table, time);
    } else {
      client.completeTableService(TableServiceType.COMPACT, files, table, time, Option.empty());
    }
  }
}
