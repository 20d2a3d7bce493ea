package flinkhudi.table;

import static org.apache.hudi.common.model.HoodieRecord.OPERATION_METADATA_FIELD;
import static org.apache.hudi.common.model.HoodieRecord.RECORD_KEY_METADATA_FIELD;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.common.table.log.HoodieLogFormat;
import org.apache.hudi.common.table.log.block.HoodieLogBlock.HeaderMetadataType;
import org.apache.hudi.common.table.log.block.HoodieLogBlock.HoodieLogBlockType;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.org.apache.avro.Schema;
import org.apache.hudi.org.apache.avro.generic.GenericDatumReader;
import org.apache.hudi.org.apache.avro.generic.GenericRecord;
import org.apache.hudi.org.apache.avro.io.DecoderFactory;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;

/**
 * Reads the first rows of a Parquet file or a log file. Log blocks are parsed here, as a stream, because Hudi's reader
 * loads a whole block, which can be larger than a JobManager's heap.
 */
final class DataFile {
  private static final int MAX_ROWS = 64;
  private static final int MAX_BLOCKS = 16;

  private final FileSystem storage;
  private final Path path;
  private final String fileId;
  private final String keyField;

  DataFile(FileSystem storage, Path path, String fileId, String keyField) {
    this.storage = storage;
    this.path = path;
    this.fileId = fileId;
    this.keyField = keyField;
  }

  /** Empty for a file of another format, and for a log file that starts with no committed rows. */
  List<StoredRow> firstRows(HoodieTimeline commits) throws IOException {
    long length = storage.getFileStatus(path).getLen();
    if (path.getName().endsWith(".parquet")) {
      return parquetRows(0, length);
    }
    List<StoredRow> rows = new ArrayList<>();
    try (FSDataInputStream in = storage.open(path)) {
      for (int blocks = 0; blocks < MAX_BLOCKS && rows.size() < MAX_ROWS && in.getPos() < length; blocks++) {
        long end = blockEnd(in, length);
        if (end < 0) {
          break;
        }
        rows.addAll(blockRows(in, commits));
        in.seek(end);
      }
    }
    return rows;
  }

  /** A block has a magic word, its size, and at its end its size again. Returns -1 for one that is cut short. */
  private static long blockEnd(FSDataInputStream in, long length) throws IOException {
    try {
      if (!Arrays.equals(in.readNBytes(HoodieLogFormat.MAGIC.length), HoodieLogFormat.MAGIC)) {
        return -1;
      }
      long size = in.readLong();
      long start = in.getPos();
      if (size < Long.BYTES || size > length - start) {
        return -1;
      }
      in.seek(start + size - Long.BYTES);
      boolean whole = in.readLong() == size + HoodieLogFormat.MAGIC.length;
      in.seek(start);
      return whole ? start + size : -1;
    } catch (EOFException e) {
      return -1;
    }
  }

  private List<StoredRow> blockRows(FSDataInputStream in, HoodieTimeline commits) throws IOException {
    in.readInt(); // The format's version.
    int type = in.readInt();
    Map<Integer, String> header = new HashMap<>();
    for (int entries = in.readInt(); entries > 0; entries--) {
      header.put(in.readInt(), new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8));
    }
    long contentLength = in.readLong();
    if (!commits.containsOrBeforeTimelineStarts(header.get(HeaderMetadataType.INSTANT_TIME.ordinal()))) {
      return List.of();
    }
    if (type == HoodieLogBlockType.AVRO_DATA_BLOCK.ordinal()) {
      Schema schema = new Schema.Parser().setValidateDefaults(false)
          .parse(header.get(HeaderMetadataType.SCHEMA.ordinal()));
      return avroRows(new DataInputStream(new BufferedInputStream(in)), schema);
    }
    boolean isParquet = type == HoodieLogBlockType.PARQUET_DATA_BLOCK.ordinal();
    return isParquet ? parquetRows(in.getPos(), contentLength) : List.of();
  }

  private List<StoredRow> avroRows(DataInputStream in, Schema schema) throws IOException {
    GenericDatumReader<GenericRecord> reader = new GenericDatumReader<>(schema);
    List<StoredRow> rows = new ArrayList<>();
    in.readInt(); // The block's version.
    for (int left = Math.min(in.readInt(), MAX_ROWS); left > 0; left--) {
      GenericRecord row = reader.read(null, DecoderFactory.get().binaryDecoder(in.readNBytes(in.readInt()), null));
      rows.add(new StoredRow(fileId, text(row, RECORD_KEY_METADATA_FIELD), text(row, keyField),
          schema.getField(OPERATION_METADATA_FIELD) != null));
    }
    return rows;
  }

  /** Loads two columns of the first row group. */
  private List<StoredRow> parquetRows(long start, long length) throws IOException {
    List<StoredRow> rows = new ArrayList<>();
    try (ParquetFileReader file = ParquetFileReader.open(new FilePart(storage, path, start, length))) {
      MessageType schema = file.getFileMetaData().getSchema();
      MessageType keys = new MessageType(schema.getName(), schema.getFields().stream()
          .filter(field -> List.of(RECORD_KEY_METADATA_FIELD, keyField).contains(field.getName()))
          .filter(field -> field.isPrimitive())
          .collect(Collectors.toList()));
      file.setRequestedSchema(keys);
      PageReadStore pages = keys.getFieldCount() == 0 ? null : file.readNextRowGroup();
      if (pages == null) {
        return rows;
      }
      RecordReader<Group> reader =
          new ColumnIOFactory().getColumnIO(keys, schema).getRecordReader(pages, new GroupRecordConverter(keys));
      for (long left = Math.min(pages.getRowCount(), MAX_ROWS); left > 0; left--) {
        Group row = reader.read();
        rows.add(new StoredRow(fileId, text(row, RECORD_KEY_METADATA_FIELD), text(row, keyField),
            schema.containsField(OPERATION_METADATA_FIELD)));
      }
    }
    return rows;
  }

  private static String text(GenericRecord row, String field) {
    return row.getSchema().getField(field) == null ? "" : Objects.toString(row.get(field), "");
  }

  private static String text(Group row, String field) {
    boolean present = row.getType().containsField(field) && row.getFieldRepetitionCount(field) > 0;
    return present ? row.getValueToString(row.getType().getFieldIndex(field), 0) : "";
  }
}
