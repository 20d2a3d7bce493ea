package flinkhudi.hudi;

import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hudi.common.util.PartitionPathEncodeUtils;

/**
 * A table's expireAfter. A partition has expired once the last day that its value names is that far in the past, in
 * UTC. The CronJob drops such partitions, and the writer leaves their rows out.
 */
public final class Expiry implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final List<String> GRAINS = List.of("year", "month", "day", "hour");
  private static final Pattern SEPARATED =
      Pattern.compile("(\\d{4})(?:[-/](\\d\\d?)(?:[-/](\\d\\d?)([-/ T]\\d\\d?(?::[\\d:.]+)?)?)?)?");
  private static final Pattern DIGITS = Pattern.compile("(\\d{4})(\\d\\d)(?:(\\d\\d)(\\d\\d)?)?");
  private static final int FIRST_YEAR = 1900;
  private static final int DAY = 2;

  /** For each partition column: one of {@link #GRAINS}, or another word if it holds no time. */
  public final List<String> grains;
  private final long millis;
  /** The positions of the columns that make up the date, the coarsest first. */
  private final int[] dated;

  private Expiry(long millis, List<String> grains) {
    this.millis = millis;
    this.grains = grains;
    int[] timed = GRAINS.stream().mapToInt(grains::indexOf).filter(at -> at >= 0).toArray();
    // Partitions expire by whole days, so an hour counts only where it is the one column.
    dated = Arrays.stream(timed).filter(at -> timed.length == 1 || !"hour".equals(grains.get(at))).toArray();
  }

  /** Null for a table that keeps its partitions. */
  public static Expiry of(Map<String, String> options) {
    String after = options.get("flink-hudi.expire-after");
    return after == null ? null
        : new Expiry(Long.parseLong(after), List.of(options.get("flink-hudi.expire-by").split(",")));
  }

  public LocalDate firstKept(Instant now) {
    return LocalDate.ofInstant(now.minusMillis(millis), ZoneOffset.UTC);
  }

  /** As {@link #lastDayOf(List)}, for a folder within the table. */
  public Optional<LocalDate> lastDayOf(String folder) {
    // One column's format may have slashes.
    List<String> names = grains.size() == 1 ? List.of(folder) : List.of(folder.split("/"));
    return names.size() != grains.size() ? Optional.empty() : lastDayOf(names.stream()
        .map(name -> PartitionPathEncodeUtils.unescapePathName(name.substring(name.indexOf('=') + 1)))
        .collect(Collectors.toList()));
  }

  /** Empty unless the values are a date beyond doubt. A column may hold the whole date, or its own part of it. */
  public Optional<LocalDate> lastDayOf(List<String> values) {
    int finest = GRAINS.indexOf(grains.get(dated[dated.length - 1]));
    String text = null;
    for (int index = dated.length - 1; index >= 0; index--) {
      boolean joined = text != null;
      text = values.get(dated[index]) + (joined ? "-" + text : "");
      Optional<LocalDate> day = read(text, finest, joined);
      if (day.isPresent()) {
        return day;
      }
    }
    return Optional.empty();
  }

  private static Optional<LocalDate> read(String text, int grain, boolean joined) {
    Matcher separated = SEPARATED.matcher(text);
    Matcher parts = separated.matches() ? separated : DIGITS.matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(1)) < FIRST_YEAR) {
      return Optional.empty();
    }
    int found = (int) IntStream.rangeClosed(2, parts.groupCount()).filter(at -> parts.group(at) != null).count();
    // Four, six or ten digits could be any number, so only their column's grain makes them a date.
    boolean isPlain = !joined && (parts == separated ? found > 0 : found == DAY);
    return isPlain || found == grain ? lastDay(parts) : Optional.empty();
  }

  private static Optional<LocalDate> lastDay(Matcher parts) {
    try {
      LocalDate month = LocalDate.of(Integer.parseInt(parts.group(1)),
          parts.group(2) == null ? 12 : Integer.parseInt(parts.group(2)), 1);
      return Optional.of(
          month.withDayOfMonth(parts.group(3) == null ? month.lengthOfMonth() : Integer.parseInt(parts.group(3))));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
