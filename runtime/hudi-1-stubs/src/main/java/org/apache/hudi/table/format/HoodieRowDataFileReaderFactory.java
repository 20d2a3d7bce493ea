package org.apache.hudi.table.format;

import org.apache.hudi.io.storage.HoodieFileReader;
import org.apache.hudi.io.storage.HoodieFileReaderFactory;
import org.apache.hudi.storage.HoodieStorage;
import org.apache.hudi.storage.StoragePath;

/** A signature to compile against. */
public class HoodieRowDataFileReaderFactory extends HoodieFileReaderFactory {
  public HoodieRowDataFileReaderFactory(HoodieStorage storage) {
  }

  protected native HoodieFileReader<?> newParquetFileReader(StoragePath path);
}
