import java.util.Map;
import org.apache.hudi.client.WriteStatus;
import org.apache.hudi.common.model.HoodieRecord;
import org.apache.hudi.common.util.Option;

/** Has Hudi record the row with key 1 as it does one that it could not write: a note, and no exception. */
public class FailingWriteStatus extends WriteStatus {
  public FailingWriteStatus(Boolean trackSuccesses, Double failureFraction) {
    super(trackSuccesses, failureFraction);
  }

  /** Hudi 1.x calls this one. */
  public FailingWriteStatus(Boolean trackSuccesses, Double failureFraction, Boolean isMetadataTable) {
    super(trackSuccesses, failureFraction);
  }

  @Override
  public void markSuccess(HoodieRecord record, Option<Map<String, String>> metadata) {
    if ("1".equals(record.getRecordKey())) {
      markFailure(record, new IllegalStateException("cannot write this row"), metadata);
    } else {
      super.markSuccess(record, metadata);
    }
  }
}
