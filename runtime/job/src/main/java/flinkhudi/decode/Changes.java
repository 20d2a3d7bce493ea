package flinkhudi.decode;

import flinkhudi.BadValue;
import flinkhudi.Blanks;
import flinkhudi.EventSource;
import flinkhudi.LogPosition;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.types.RowKind;

/** Makes Flink's rows of a database's changes, for all the change formats. */
final class Changes {
  static final String LOG_OLD_ROWS = "Have the database log whole rows (in PostgreSQL: ALTER TABLE ... REPLICA IDENTITY"
      + " FULL), and take a new snapshot of the rows that changed before that.";
  private static final String OR_COPY_BY_KEY = " Or give the source its primaryKey, and copy it with no WHERE into"
      + " tables with that key and no changelog.";

  private final Shape table;
  private final SourceTerms terms;

  Changes(Shape table, SourceTerms terms) {
    this.table = table;
    this.terms = terms;
  }

  static BadValue unknown(String field) {
    return new BadValue("has no \"" + field + "\" that names a known change", "Check the source's format.");
  }

  void insert(GenericRowData after, List<GenericRowData> rows) {
    add(RowKind.INSERT, after, rows);
  }

  void update(GenericRowData before, GenericRowData after, List<GenericRowData> rows) {
    if (before != null && after != null) {
      Toast.restore(after, before);
      add(RowKind.UPDATE_BEFORE, before, rows);
    } else if (after != null && !terms.appliedByKey) {
      throw BadValue.unsettled("is an update without the old row, which this job needs", LOG_OLD_ROWS + OR_COPY_BY_KEY);
    }
    add(RowKind.UPDATE_AFTER, after, rows);
  }

  void delete(GenericRowData before, List<GenericRowData> rows) {
    add(RowKind.DELETE, before, rows);
  }

  void truncate() {
    if (!terms.decoding.ignoresTruncates) {
      throw BadValue.unsettled("empties the database's table, and does not say which rows that had",
          "To keep those rows in the lake, set decoding.truncates to \"ignore\". Otherwise load a new table.");
    }
  }

  /** @param connector Debezium's name for the kind of database, or null. */
  void debezium(String op, GenericRowData before, GenericRowData after, String connector, List<GenericRowData> rows) {
    switch (String.valueOf(op)) {
      case "c":
      case "r":
        insert(after, rows);
        break;
      case "u":
        update(before, after, rows);
        break;
      case "d":
        delete(before == null ? null : deleted(before, connector), rows);
        break;
      case "t":
        truncate();
        break;
      case "m":
        break;
      default:
        throw unknown("op");
    }
  }

  StringData position(String op, EventSource source) {
    return StringData.fromString(LogPosition.of(op, source, !terms.hasSeveralTopics));
  }

  /**
   * Unless told otherwise, PostgreSQL logs only the key of a deleted row, and Debezium makes up the NOT NULL columns.
   * A job that goes by the key alone is given NULL in their place, so that none can misdirect the delete.
   */
  private GenericRowData deleted(GenericRowData before, String connector) {
    boolean onlyKey = isOnlyKey(before, connector);
    if (onlyKey && !terms.appliedByKey) {
      throw BadValue.unsettled("is a delete with only the key of its row, and this job needs the whole row",
          LOG_OLD_ROWS + OR_COPY_BY_KEY);
    }
    if (onlyKey || terms.appliedByKey && "postgresql".equals(connector)) {
      columns().filter(at -> !terms.key.contains(table.names.get(at))).forEach(at -> before.setField(at, null));
    }
    return before;
  }

  /**
   * Whether the old row of a delete has only its key. Debezium fills the other columns with zeros or defaults and does
   * not say so, so this looks for values that no real row would have.
   */
  private boolean isOnlyKey(GenericRowData row, String connector) {
    boolean isPostgres = "postgresql".equals(connector);
    if (connector != null && !isPostgres) {
      return false;
    }
    IntPredicate blank = at -> Blanks.isBlank(row.getField(at));
    IntPredicate notNull = at -> terms.notNull.contains(table.names.get(at));
    IntPredicate key = at -> terms.identifying.contains(table.names.get(at));
    if (columns().filter(notNull).anyMatch(row::isNullAt)) {
      return true;
    }
    if (columns().filter(at -> terms.ordering.contains(table.names.get(at))).anyMatch(blank)) {
      return columns().allMatch(blank.or(notNull).or(key));
    }
    // Where the key is not known, any one column may be it.
    long others = columns().filter(key.negate()).count();
    long filled = columns().filter(key.or(blank).negate()).count();
    return isPostgres && (terms.identifying.isEmpty() ? others > 1 && filled <= 1 : others > 0 && filled == 0);
  }

  private IntStream columns() {
    return IntStream.range(0, table.names.size());
  }

  private static void add(RowKind kind, GenericRowData row, List<GenericRowData> rows) {
    if (row == null) {
      throw new BadValue("is a change without its row");
    }
    row.setRowKind(kind);
    rows.add(row);
  }
}
