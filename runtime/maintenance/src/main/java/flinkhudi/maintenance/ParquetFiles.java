package flinkhudi.maintenance;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.common.bloom.BloomFilter;
import org.apache.hudi.common.bloom.BloomFilterFactory;
import org.apache.hudi.common.config.HoodieStorageConfig;
import org.apache.hudi.common.model.HoodieRecord;
import org.apache.hudi.config.HoodieWriteConfig;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.MessageType;

/**
 * Merges Parquet files value by value, with no engine's types between. Each row keeps its commit time, by which a
 * streaming reader knows that it has had the row.
 */
final class ParquetFiles {
  private static final String KEYS = "org.apache.hudi.bloomfilter";

  private final Configuration hadoop;
  private final HoodieWriteConfig settings;
  private final Fence fence;

  ParquetFiles(Configuration hadoop, HoodieWriteConfig settings, Fence fence) {
    this.hadoop = hadoop;
    this.settings = settings;
    this.fence = fence;
  }

  /** The files must have the same columns. Returns the number of rows. */
  long merge(List<Path> files, Path merged) throws IOException {
    long rows = 0;
    CompressionCodecName codec =
        CompressionCodecName.fromConf(settings.getStringOrDefault(HoodieStorageConfig.PARQUET_COMPRESSION_CODEC_NAME));
    try (ParquetWriter<Group> out = new Builder(merged, new Rows(new Footer(files.get(0), hadoop), merged.getName()))
        .withConf(hadoop).withWriteMode(ParquetFileWriter.Mode.OVERWRITE).withCompressionCodec(codec).build()) {
      for (Path file : files) {
        fence.check();
        try (ParquetReader<Group> in = ParquetReader.builder(new GroupReadSupport(), file).withConf(hadoop).build()) {
          for (Group row = in.read(); row != null; row = in.read()) {
            out.write(row);
            rows++;
          }
        }
      }
    }
    return rows;
  }

  /** What a file says of itself. */
  static final class Footer {
    /** Equal for files that can be merged. */
    final String columns;
    /** Of its rows. Most of a small file is often the filter of its keys. */
    final long bytes;

    private final MessageType schema;
    private final Map<String, String> notes;
    private final boolean filtersKeys;

    Footer(Path file, Configuration hadoop) {
      try (ParquetFileReader reader = ParquetFileReader.open(HadoopInputFile.fromPath(file, hadoop))) {
        schema = reader.getFileMetaData().getSchema();
        notes = new TreeMap<>(reader.getFileMetaData().getKeyValueMetaData());
        bytes = reader.getRowGroups().stream().mapToLong(BlockMetaData::getCompressedSize).sum();
      } catch (IOException e) {
        throw new UncheckedIOException("cannot read " + file, e);
      }
      filtersKeys = notes.containsKey(KEYS) && schema.containsField(HoodieRecord.RECORD_KEY_METADATA_FIELD);
      notes.keySet().removeIf(key -> key.matches(".*(bloom|record_key).*|writer\\.model\\.name"));
      columns = (schema + " " + notes).intern();
    }
  }

  private final class Rows extends WriteSupport<Group> {
    private final Footer like;
    private final Binary fileName;
    private final BloomFilter keys = BloomFilterFactory.createBloomFilter(settings.getBloomFilterNumEntries(),
        settings.getBloomFilterFPP(), settings.getDynamicBloomFilterMaxNumEntries(), settings.getBloomFilterType());
    private RecordConsumer out;

    Rows(Footer like, String fileName) {
      this.like = like;
      this.fileName = Binary.fromString(fileName);
    }

    @Override
    public WriteContext init(Configuration configuration) {
      return new WriteContext(like.schema, like.notes);
    }

    @Override
    public void prepareForWrite(RecordConsumer consumer) {
      out = consumer;
    }

    @Override
    public void write(Group row) {
      if (like.filtersKeys && row.getFieldRepetitionCount(HoodieRecord.RECORD_KEY_METADATA_FIELD) > 0) {
        keys.add(row.getString(HoodieRecord.RECORD_KEY_METADATA_FIELD, 0));
      }
      out.startMessage();
      writeFields(row, like.schema);
      out.endMessage();
    }

    private void writeFields(Group group, GroupType type) {
      for (int field = 0; field < type.getFieldCount(); field++) {
        int count = group.getFieldRepetitionCount(field);
        if (count > 0) {
          out.startField(type.getFieldName(field), field);
          for (int index = 0; index < count; index++) {
            writeValue(group, type, field, index);
          }
          out.endField(type.getFieldName(field), field);
        }
      }
    }

    private void writeValue(Group group, GroupType type, int field, int index) {
      if (!type.getType(field).isPrimitive()) {
        out.startGroup();
        writeFields(group.getGroup(field, index), type.getType(field).asGroupType());
        out.endGroup();
      } else if (type == like.schema && HoodieRecord.FILENAME_METADATA_FIELD.equals(type.getFieldName(field))) {
        out.addBinary(fileName);
      } else {
        group.writeValue(field, index, out);
      }
    }

    @Override
    public FinalizedWriteContext finalizeWrite() {
      return new FinalizedWriteContext(!like.filtersKeys ? Map.of() : Map.of(KEYS, keys.serializeToString(),
          "hoodie_bloom_filter_type_code", keys.getBloomFilterTypeCode().name()));
    }
  }

  private static final class Builder extends ParquetWriter.Builder<Group, Builder> {
    private final Rows rows;

    Builder(Path file, Rows rows) {
      super(file);
      this.rows = rows;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<Group> getWriteSupport(Configuration configuration) {
      return rows;
    }
  }
}
