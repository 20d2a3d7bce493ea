package flinkhudi.audit;

/** What an audit finds of one key. The first four are faults. The report has their names. */
enum Verdict {
  MISSING, STALE, DUPLICATED, UNDELETED,
  /** It differs from Kafka, and a backfill or an erasure accounts for that. */
  REPAIRED,
  /** It may come from records that were not read. */
  UNPROVEN,
  EQUAL,
  /** There is nothing to compare, as in a partition that has expired. */
  NONE;

  boolean isFault() {
    return compareTo(REPAIRED) < 0;
  }
}
