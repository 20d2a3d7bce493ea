package flinkhudi.maintenance;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.apache.hudi.client.WriteStatus;
import org.apache.hudi.common.model.HoodieRecord;
import org.apache.hudi.common.util.collection.ClosableIterator;
import org.apache.hudi.io.HoodieMergeHandle;
import org.apache.hudi.io.storage.HoodieAvroParquetReader;
import org.apache.hudi.org.apache.avro.SchemaParseException;
import org.apache.hudi.org.apache.avro.generic.IndexedRecord;
import org.apache.hudi.table.HoodieFlinkCopyOnWriteTable;
import org.apache.hudi.table.HoodieFlinkTable;

/**
 * For Hudi 0.14, which reads a base file by an Avro schema that it derives from the file. That names each decimal's
 * type after its field, so two of one name, as in two arrays, make it invalid. Such a file is read by the table's
 * own schema.
 */
final class MergingTable extends HoodieFlinkCopyOnWriteTable<Object> {
  private static final long serialVersionUID = 1L;

  private MergingTable(HoodieFlinkTable<Object> table) {
    super(table.getConfig(), table.getContext(), table.getMetaClient());
  }

  /** Returns Hudi's type, so that the JVM does not load this class when it verifies the caller beside Hudi 1.2. */
  static HoodieFlinkCopyOnWriteTable<Object> of(HoodieFlinkTable<Object> table) {
    return new MergingTable(table);
  }

  @Override
  @SuppressWarnings({"unchecked", "rawtypes"})
  protected Iterator<List<WriteStatus>> handleUpdateInternal(HoodieMergeHandle<?, ?, ?, ?> merge, String time,
      String fileId) throws IOException {
    try (HoodieAvroParquetReader base = new HoodieAvroParquetReader(getHadoopConf(), merge.getOldFilePath())) {
      if (hasValidSchema(base)) {
        return super.handleUpdateInternal(merge, time, fileId);
      }
      ClosableIterator<HoodieRecord<IndexedRecord>> rows =
          base.getRecordIterator(merge.getWriterSchemaWithMetaFields());
      while (rows.hasNext()) {
        merge.write((HoodieRecord) rows.next());
      }
    }
    merge.close();
    return List.of(merge.writeStatuses()).iterator();
  }

  private static boolean hasValidSchema(HoodieAvroParquetReader file) {
    try {
      return file.getSchema().toString() != null;
    } catch (SchemaParseException e) {
      return false;
    }
  }
}
