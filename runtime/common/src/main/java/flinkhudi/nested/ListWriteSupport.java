package flinkhudi.nested;

import java.util.Properties;
import org.apache.hadoop.conf.Configuration;
import org.apache.hudi.avro.HoodieAvroWriteSupport;
import org.apache.hudi.common.bloom.BloomFilter;
import org.apache.hudi.common.util.Option;
import org.apache.hudi.org.apache.avro.Schema;
import org.apache.parquet.avro.AvroSchemaConverter;
import org.apache.parquet.avro.AvroWriteSupport;
import org.apache.parquet.schema.MessageType;

/**
 * For Hudi 0.14: writes Parquet's standard lists, which can hold NULL. Parquet has a setting for that, but it applies
 * to reading too, and the base files that a table already has could then not be merged.
 */
public final class ListWriteSupport<T> extends HoodieAvroWriteSupport<T> {
  public ListWriteSupport(MessageType oldForm, Schema schema, Option<BloomFilter> filter, Properties properties) {
    super(new AvroSchemaConverter(withStandardLists(new Configuration(false))).convert(schema), schema, filter,
        properties);
  }

  private static Configuration withStandardLists(Configuration settings) {
    settings.setBoolean(AvroWriteSupport.WRITE_OLD_LIST_STRUCTURE, false);
    return settings;
  }

  @Override
  public WriteContext init(Configuration settings) {
    return super.init(withStandardLists(new Configuration(settings)));
  }
}
