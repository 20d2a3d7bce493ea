package flinkhudi;

import java.io.Serializable;
import org.apache.flink.table.data.RowData;

/** Says whether a row may go on. */
public interface RowJudge extends Serializable {
  /** Null if nothing is wrong. */
  BadValue faultOf(RowData row);
}
