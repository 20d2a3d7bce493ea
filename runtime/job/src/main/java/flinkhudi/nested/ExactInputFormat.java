package flinkhudi.nested;

import flinkhudi.Internals;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.DataType;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.common.util.collection.ClosableIterator;
import org.apache.hudi.source.ExpressionPredicates.Predicate;
import org.apache.hudi.table.format.InternalSchemaManager;
import org.apache.hudi.table.format.mor.MergeOnReadInputFormat;
import org.apache.hudi.table.format.mor.MergeOnReadInputSplit;
import org.apache.hudi.table.format.mor.MergeOnReadTableState;

/** For Hudi 0.14: its reader of file groups, with {@link ParquetRows} for their base files. */
final class ExactInputFormat extends MergeOnReadInputFormat {
  private static final long serialVersionUID = 1L;

  @SuppressWarnings("unchecked")
  private ExactInputFormat(MergeOnReadInputFormat hudi, InternalSchemaManager schemas) {
    super((Configuration) Internals.get(hudi, "conf"), (MergeOnReadTableState) Internals.get(hudi, "tableState"),
        (List<DataType>) Internals.get(hudi, "fieldTypes"), (String) Internals.get(hudi, "defaultPartName"),
        (List<Predicate>) Internals.get(hudi, "predicates"), (Long) Internals.get(hudi, "limit"),
        (Boolean) Internals.get(hudi, "emitDelete"), schemas);
  }

  /** Only Hudi's reader follows a column that was renamed. */
  static MergeOnReadInputFormat of(MergeOnReadInputFormat hudi) {
    InternalSchemaManager schemas = (InternalSchemaManager) Internals.get(hudi, "internalSchemaManager");
    return schemas.getQuerySchema().isEmptySchema() ? new ExactInputFormat(hudi, schemas) : hudi;
  }

  @Override
  protected ClosableIterator<RowData> initIterator(MergeOnReadInputSplit split) throws IOException {
    boolean hasLogs = split.getLogPaths().isPresent() && !split.getLogPaths().get().isEmpty();
    if (hasLogs || !split.getInstantRange().isPresent()) {
      return super.initIterator(split);
    }
    return new ParquetRows(new Path(split.getBasePath().get()), hadoopConf, tableState.getRequiredRowType(),
        split.getInstantRange().get()::isInRange);
  }

  @Override
  protected ClosableIterator<RowData> getBaseFileIterator(String path) throws IOException {
    return new ParquetRows(new Path(path), hadoopConf, tableState.getRequiredRowType(), null);
  }

  @Override
  protected ClosableIterator<RowData> getBaseFileIteratorWithMetadata(String path) {
    try {
      return new ParquetRows(new Path(path), hadoopConf, tableState.getRowType(), null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
