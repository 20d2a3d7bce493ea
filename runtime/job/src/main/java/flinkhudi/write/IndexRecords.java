package flinkhudi.write;

import static flinkhudi.hudi.HudiRelease.HUDI;

import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.RowType;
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

  Object of(RowData row, String fileId) throws Exception {
    return HUDI.indexRecordOf(toRecord.map(row), row, fileId, ANY_INSTANT);
  }
}
