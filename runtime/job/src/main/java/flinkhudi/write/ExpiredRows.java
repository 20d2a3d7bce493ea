package flinkhudi.write;

import flinkhudi.hudi.Expiry;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.hudi.configuration.FlinkOptions;
import org.slf4j.LoggerFactory;

/** Finds the rows of partitions that have expired. Writing them would race with the CronJob that drops those. */
final class ExpiredRows implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long DAY_MILLIS = 86_400_000;
  private static final int MOST_KNOWN = 10_000;

  private final Expiry expiry;
  private final Columns columns;
  private final String table;
  /** The last day of each partition that has been met. */
  private final HashMap<List<String>, LocalDate> known = new HashMap<>();
  private LocalDate logged;

  private ExpiredRows(Expiry expiry, Columns columns, String table) {
    this.expiry = expiry;
    this.columns = columns;
    this.table = table;
  }

  /** Null for a table that keeps its partitions. */
  static ExpiredRows of(Configuration options, Columns columns) {
    Expiry expiry = Expiry.of(options.toMap());
    return expiry == null ? null : new ExpiredRows(expiry, columns, options.get(FlinkOptions.TABLE_NAME));
  }

  boolean holds(RowData row) {
    List<String> values = new ArrayList<>(columns.partition.length);
    for (int index = 0; index < columns.partition.length; index++) {
      values.add(textOf(row, index));
    }
    if (known.size() > MOST_KNOWN) {
      known.clear();
    }
    LocalDate last = known.computeIfAbsent(values, any -> expiry.lastDayOf(values).orElse(LocalDate.MAX));
    LocalDate firstKept = expiry.firstKept(Instant.now());
    if (last.isBefore(firstKept) && !firstKept.equals(logged)) {
      logged = firstKept;
      LoggerFactory.getLogger(ExpiredRows.class)
          .info("Rows from before {} are left out of {}, by its expireAfter.", firstKept, table);
    }
    return last.isBefore(firstKept);
  }

  /** A date or a timestamp is cut to its partition's grain, as the folder's name is. */
  private String textOf(RowData row, int index) {
    Object value = columns.get(row, columns.partition[index]);
    boolean isDate = columns.type.getTypeAt(columns.partition[index]).is(LogicalTypeRoot.DATE);
    if (value == null || !isDate && !(value instanceof TimestampData)) {
      return String.valueOf(value);
    }
    String day = LocalDate.ofEpochDay(
        isDate ? (Integer) value : Math.floorDiv(((TimestampData) value).getMillisecond(), DAY_MILLIS)).toString();
    String grain = expiry.grains.get(index);
    return day.substring(0, "year".equals(grain) ? "yyyy".length() : "month".equals(grain) ? "yyyy-mm".length()
        : day.length());
  }
}
