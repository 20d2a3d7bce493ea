package flinkhudi.hudi;

import static flinkhudi.hudi.HudiRelease.HUDI;

import java.lang.reflect.Field;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalUnit;
import java.time.temporal.ValueRange;
import java.util.Map;
import org.apache.hudi.common.table.timeline.HoodieInstantTimeGenerator;

/**
 * Hudi 0.14.0 takes a time that ends in 999 ms for one of its old format. While any later commit is open, it then holds
 * that commit to be open too: readers skip its log blocks, and a compaction drops them for good. That is one commit in
 * a thousand, so no such time is given out. Hudi has no setting for it.
 */
public final class InstantTimes {
  private static final TemporalField MILLIS = ChronoField.MILLI_OF_SECOND;

  private InstantTimes() {
  }

  public static boolean isMisread(String time) {
    return time.matches("\\d{14}999") && HUDI.misreadsTimesEndingIn999();
  }

  /** From now on, no Hudi client in this JVM makes such a time. */
  public static void avoidMisreadOnes() {
    if (!HUDI.misreadsTimesEndingIn999()) {
      return;
    }
    DateTimeFormatter format =
        new DateTimeFormatterBuilder().appendPattern("yyyyMMddHHmmss").appendValue(new UpTo998(), 3).toFormatter();
    try {
      Field formatter = HoodieInstantTimeGenerator.class.getDeclaredField("MILLIS_INSTANT_TIME_FORMATTER");
      formatter.setAccessible(true);
      formatter.set(null, format);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this is not the Hudi 0.14.0 that the runtime was built for", e);
    }
  }

  /** The millisecond, with 999 printed as 998. Hudi tries again when it gets a time twice. Parsing is as before. */
  private static final class UpTo998 implements TemporalField {
    @Override
    public long getFrom(TemporalAccessor time) {
      return Math.min(998, MILLIS.getFrom(time));
    }

    @Override
    public TemporalAccessor resolve(Map<TemporalField, Long> fields, TemporalAccessor partial, ResolverStyle style) {
      fields.put(MILLIS, fields.remove(this));
      return null;
    }

    @Override
    public TemporalUnit getBaseUnit() {
      return MILLIS.getBaseUnit();
    }

    @Override
    public TemporalUnit getRangeUnit() {
      return MILLIS.getRangeUnit();
    }

    @Override
    public ValueRange range() {
      return MILLIS.range();
    }

    @Override
    public ValueRange rangeRefinedBy(TemporalAccessor time) {
      return range();
    }

    @Override
    public boolean isDateBased() {
      return false;
    }

    @Override
    public boolean isTimeBased() {
      return true;
    }

    @Override
    public boolean isSupportedBy(TemporalAccessor time) {
      return time.isSupported(MILLIS);
    }

    @Override
    public <R extends Temporal> R adjustInto(R time, long value) {
      return MILLIS.adjustInto(time, value);
    }
  }
}
