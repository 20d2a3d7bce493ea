package flinkhudi.nested;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.RowType;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.common.model.HoodieRecord;
import org.apache.hudi.common.util.collection.ClosableIterator;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** Some columns of a base file's rows, put together by Parquet itself. A column that the file lacks is NULL. */
final class ParquetRows implements ClosableIterator<RowData> {
  private static final String COMMIT_TIME = HoodieRecord.COMMIT_TIME_METADATA_FIELD;

  private final ParquetFileReader file;
  private final MessageType schema;
  private final ParquetValues.RowReader toRow;
  private final Predicate<String> commits;
  private RecordReader<Group> records;
  private long leftInGroup;
  private RowData next;

  /** @param commits Chooses rows by the time of their commit. Null for all. */
  ParquetRows(Path path, Configuration hadoop, RowType wanted, Predicate<String> commits) throws IOException {
    this.commits = commits;
    file = ParquetFileReader.open(HadoopInputFile.fromPath(path, hadoop));
    // The commit time is always read, since Parquet counts no rows without a column.
    List<Type> fields = file.getFileMetaData().getSchema().getFields().stream()
        .filter(field -> wanted.getFieldIndex(field.getName()) >= 0 || COMMIT_TIME.equals(field.getName()))
        .collect(Collectors.toList());
    schema = new MessageType("row", fields);
    file.setRequestedSchema(schema);
    toRow = ParquetValues.rowOf(schema, wanted);
  }

  @Override
  public boolean hasNext() {
    while (next == null && (leftInGroup > 0 || openGroup())) {
      leftInGroup--;
      Group record = records.read();
      next = commits == null || commits.test(record.getString(COMMIT_TIME, 0)) ? toRow.read(record) : null;
    }
    return next != null;
  }

  private boolean openGroup() {
    try {
      PageReadStore pages = file.readNextRowGroup();
      if (pages != null) {
        leftInGroup = pages.getRowCount();
        records = new ColumnIOFactory().getColumnIO(schema, file.getFileMetaData().getSchema())
            .getRecordReader(pages, new GroupRecordConverter(schema));
      }
      return pages != null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public RowData next() {
    hasNext();
    RowData row = next;
    next = null;
    return row;
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
