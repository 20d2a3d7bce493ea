package org.apache.hudi.table.format;

import org.apache.hudi.common.model.HoodieRecord.HoodieRecordType;
import org.apache.hudi.io.storage.HoodieFileReaderFactory;
import org.apache.hudi.storage.HoodieStorage;

/** A signature to compile against. */
public class HoodieFlinkIOFactory {
  public HoodieFlinkIOFactory(HoodieStorage storage) {
  }

  public native HoodieFileReaderFactory getReaderFactory(HoodieRecordType type);
}
