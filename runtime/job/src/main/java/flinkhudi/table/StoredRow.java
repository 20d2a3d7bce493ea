package flinkhudi.table;

/** What a stored row shows of how it was written. */
final class StoredRow {
  final String fileId;
  /** {@code _hoodie_record_key}; empty in a table without meta fields. */
  final String key;
  /** The value of the first key column, as text. */
  final String keyColumn;
  /** Whether it has {@code _hoodie_operation}, which changelog mode adds. */
  final boolean hasOperation;

  StoredRow(String fileId, String key, String keyColumn, boolean hasOperation) {
    this.fileId = fileId;
    this.key = key;
    this.keyColumn = keyColumn;
    this.hasOperation = hasOperation;
  }
}
