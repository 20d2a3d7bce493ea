package org.apache.hudi.common.schema;

import org.apache.hudi.org.apache.avro.Schema;

/** A signature to compile against. */
public abstract class HoodieSchema {
  public abstract Schema toAvroSchema();
}
