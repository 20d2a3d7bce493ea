package org.apache.hudi.table.format;

import java.io.IOException;
import java.util.List;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.DataType;
import org.apache.hudi.common.schema.HoodieSchema;
import org.apache.hudi.common.util.collection.ClosableIterator;
import org.apache.hudi.source.ExpressionPredicates.Predicate;
import org.apache.hudi.storage.HoodieStorage;
import org.apache.hudi.storage.StoragePath;

/** A signature to compile against. The real class is also a HoodieFileReader. */
public class HoodieRowDataParquetReader {
  public HoodieRowDataParquetReader(HoodieStorage storage, StoragePath path) {
  }

  public native ClosableIterator<RowData> getRowDataIterator(InternalSchemaManager schemas, DataType table,
      HoodieSchema requested, List<Predicate> predicates) throws IOException;
}
