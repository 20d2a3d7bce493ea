package flinkhudi.write;

import flinkhudi.HudiCalls;
import org.apache.commons.lang3.reflect.ConstructorUtils;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.RowType;
import org.apache.hudi.common.model.FileSlice;
import org.apache.hudi.common.model.HoodieKey;
import org.apache.hudi.common.model.HoodieRecord;
import org.apache.hudi.sink.bootstrap.BootstrapOperator;
import org.apache.hudi.sink.bootstrap.IndexRecord;
import org.apache.hudi.sink.transform.RowDataToHoodieFunction;

/**
 * Tells Hudi's state index which file group has a key. Hudi's own loading of that index counts deleted keys too, so it
 * could take a row that has moved to be where it was.
 */
final class IndexRecords {
  /** The index goes by the partition and the file group alone. */
  private static final String ANY_INSTANT = "0";

  private final MapFunction<RowData, ?> toRecord;

  IndexRecords(Configuration options, RowType type) throws Exception {
    RowDataToHoodieFunction<RowData, ?> function = new RowDataToHoodieFunction<>(type, options);
    function.open(new Configuration());
    toRecord = function;
  }

  @SuppressWarnings({"unchecked", "rawtypes"})
  Object of(RowData row, String fileId) throws Exception {
    Object record = toRecord.map(row);
    if (HudiCalls.IS_1X) {
      // With the row, which a chained operator copies.
      return ConstructorUtils.invokeConstructor(record.getClass(), HudiCalls.call(record, "getRecordKey"),
          HudiCalls.call(record, "getPartitionPath"), fileId, ANY_INSTANT, "", true, row);
    }
    HoodieKey key = ((HoodieRecord<?>) record).getKey();
    return new IndexRecord(
        BootstrapOperator.generateHoodieRecord(key, new FileSlice(key.getPartitionPath(), ANY_INSTANT, fileId)));
  }
}
