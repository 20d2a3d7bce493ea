package flinkhudi.nested;

import flinkhudi.hudi.HudiCalls;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.common.model.HoodieRecord.HoodieRecordType;
import org.apache.hudi.common.schema.HoodieSchema;
import org.apache.hudi.common.util.collection.ClosableIterator;
import org.apache.hudi.io.storage.HoodieFileReader;
import org.apache.hudi.io.storage.HoodieFileReaderFactory;
import org.apache.hudi.source.ExpressionPredicates.Predicate;
import org.apache.hudi.storage.HoodieStorage;
import org.apache.hudi.storage.StoragePath;
import org.apache.hudi.table.format.HoodieFlinkIOFactory;
import org.apache.hudi.table.format.HoodieRowDataFileReaderFactory;
import org.apache.hudi.table.format.HoodieRowDataParquetReader;
import org.apache.hudi.table.format.InternalSchemaManager;

/** For Hudi 1.2, whose queries, merges and compactions all get their reader of base files here. */
public final class ExactIoFactory extends HoodieFlinkIOFactory {
  private final HoodieStorage files;

  public ExactIoFactory(HoodieStorage storage) {
    super(storage);
    files = storage;
  }

  @Override
  public HoodieFileReaderFactory getReaderFactory(HoodieRecordType type) {
    return !"FLINK".equals(type.name()) ? super.getReaderFactory(type) : new HoodieRowDataFileReaderFactory(files) {
      @Override
      protected HoodieFileReader<?> newParquetFileReader(StoragePath path) {
        return HoodieFileReader.class.cast(new Reader(files, path));
      }
    };
  }

  /** Leaves flat columns to Hudi, and so too a schema that has evolved: only Hudi follows a column that was renamed. */
  private static final class Reader extends HoodieRowDataParquetReader {
    private final HoodieStorage files;
    private final StoragePath file;

    Reader(HoodieStorage storage, StoragePath path) {
      super(storage, path);
      files = storage;
      file = path;
    }

    @Override
    public ClosableIterator<RowData> getRowDataIterator(InternalSchemaManager schemas, DataType table,
        HoodieSchema requested, List<Predicate> predicates) throws IOException {
      RowType all = (RowType) table.getLogicalType();
      RowType wanted = new RowType(requested.toAvroSchema().getFields().stream()
          .map(field -> all.getFields().get(all.getFieldIndex(field.name()))).collect(Collectors.toList()));
      if (!Replacements.areNeededFor(wanted) || !schemas.getQuerySchema().isEmptySchema()) {
        return super.getRowDataIterator(schemas, table, requested, predicates);
      }
      Configuration hadoop = (Configuration) HudiCalls.call(HudiCalls.call(files, "getConf"), "unwrap");
      return new ParquetRows(new Path(file.toUri()), hadoop, wanted, null);
    }
  }
}
