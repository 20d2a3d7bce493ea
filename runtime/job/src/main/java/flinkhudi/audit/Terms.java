package flinkhudi.audit;

import java.io.Serializable;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/** How one table's rows follow from its records. */
final class Terms implements Serializable {
  private static final long serialVersionUID = 1L;

  final Digests digests;
  final boolean appends;
  /** Whether every record that the job has ever written from is read again. */
  final boolean isWhole;
  /** Whether the query keeps a key's first record, which may not have been read. */
  final boolean keepsFirst;
  final boolean remembersDeletes;
  final boolean byLog;

  /** @param keyOrder The settings of the operator that orders its keys, if it has that. */
  Terms(Digests digests, boolean appends, boolean isWhole, boolean keepsFirst, JsonNode keyOrder) {
    this.digests = digests;
    this.appends = appends;
    this.isWhole = isWhole;
    this.keepsFirst = keepsFirst;
    remembersDeletes = keyOrder.path("remembersDeletes").asBoolean();
    byLog = keyOrder.path("byLog").asBoolean();
  }
}
