package flinkhudi.decode;

import flinkhudi.BadValue;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;

/** Dates, times of day and timestamps. */
final class Times {
  private static final long MILLIS_IN_DAY = 86_400_000;

  private Times() {
  }

  /** Flink's types have four digits for the year. */
  private static LocalDateTime since1970(Duration count) {
    LocalDateTime time = LocalDateTime.ofEpochSecond(count.getSeconds(), count.getNano(), ZoneOffset.UTC);
    if (time.getYear() < 0 || time.getYear() > 9999) {
      throw new DateTimeException("out of range");
    }
    return time;
  }

  private static boolean isUtc(ZoneOffset offset) {
    return offset == null || offset.getTotalSeconds() == 0;
  }

  /** DATE. */
  static final class Day extends Temporal {
    Day(LogicalType type, Decoding decoding, String column) {
      super(type, 0, decoding, column);
    }

    @Override
    Object ofParts(LocalDate date, LocalTime time, ZoneOffset offset) {
      if (date == null || time != null && !LocalTime.MIDNIGHT.equals(time) || !isUtc(offset)) {
        throw unfit("something other than a date alone");
      }
      return (int) date.toEpochDay();
    }

    @Override
    Object ofCount(Duration count, Meaning meaning) {
      LocalDateTime time = since1970(count);
      return ofParts(meaning.kind == Meaning.Kind.TIME_OF_DAY ? null : time.toLocalDate(), time.toLocalTime(), null);
    }

    @Override
    ChronoUnit debeziumUnit(BigDecimal value, Meaning meaning) {
      return ChronoUnit.DAYS;
    }
  }

  /** TIME. Flink keeps milliseconds, whatever precision is declared. */
  static final class Clock extends Temporal {
    Clock(LogicalType type, Decoding decoding, String column) {
      super(type, 3, decoding, column);
    }

    @Override
    Object ofParts(LocalDate date, LocalTime time, ZoneOffset offset) {
      if (date != null || time == null || !isUtc(offset)) {
        throw unfit("something other than a time of day alone");
      }
      return time.toSecondOfDay() * 1000 + kept(time.getNano()) / 1_000_000;
    }

    @Override
    Object ofCount(Duration count, Meaning meaning) {
      boolean isTime = meaning.unit == null || meaning.kind == Meaning.Kind.TIME_OF_DAY;
      return ofParts(null, isTime ? LocalTime.ofNanoOfDay(count.toNanos()) : null, null);
    }

    @Override
    ChronoUnit debeziumUnit(BigDecimal value, Meaning meaning) {
      long count = value.longValueExact();
      if (meaning.kind == Meaning.Kind.MYSQL || count <= 0 || count >= MILLIS_IN_DAY) {
        return ChronoUnit.MICROS;
      }
      if (count % 1000 == 0) {
        throw BadValue.unsettled("holds a time of day that could be in milliseconds or microseconds", stateUnit());
      }
      return ChronoUnit.MILLIS;
    }
  }

  /** TIMESTAMP, which is a reading of some clock, and TIMESTAMP_LTZ, which is an instant. */
  static final class Stamp extends Temporal {
    /**
     * A timestamp within this many seconds of 1970 (three months) is more likely a count in the next coarser unit,
     * which would put it within 230 years.
     */
    private static final double SUSPECT_SECONDS = 7.3e6;
    private static final String STATE_ZONE = "Set decoding.timeZone, for instance to \"UTC\"";

    private final boolean isInstant;
    private final int digits;

    Stamp(LogicalType type, Decoding decoding, String column) {
      super(type, LogicalTypeChecks.getPrecision(type), decoding, column);
      isInstant = type.is(LogicalTypeRoot.TIMESTAMP_WITH_LOCAL_TIME_ZONE);
      digits = LogicalTypeChecks.getPrecision(type);
    }

    @Override
    Object ofParts(LocalDate date, LocalTime time, ZoneOffset offset) {
      if (date == null) {
        throw unfit("no date");
      }
      LocalDateTime local = date.atTime(time == null ? LocalTime.MIDNIGHT : time.withNano(kept(time.getNano())));
      if (isInstant) {
        return TimestampData.fromInstant(local.toInstant(offset == null ? offsetAt(local) : offset));
      }
      if (offset != null && decoding.zone != null) {
        return TimestampData.fromLocalDateTime(LocalDateTime.ofInstant(local.toInstant(offset), decoding.zone));
      }
      if (!isUtc(offset)) {
        throw BadValue.unsettled("is declared " + type + ", which has no zone, and holds a time with an offset",
            STATE_ZONE + ", to store its time there. Or declare it TIMESTAMP_LTZ.");
      }
      return TimestampData.fromLocalDateTime(local);
    }

    private ZoneOffset offsetAt(LocalDateTime local) {
      if (decoding.zone == null) {
        throw BadValue.unsettled("is declared " + type + ", and holds a time with no zone", STATE_ZONE + ".");
      }
      List<ZoneOffset> offsets = decoding.zone.getRules().getValidOffsets(local);
      if (offsets.size() != 1) {
        throw new BadValue("holds a time that the clocks of " + decoding.zone + " skip or repeat",
            "Have the producer write its offset, or declare the column TIMESTAMP.");
      }
      return offsets.get(0);
    }

    @Override
    Object ofCount(Duration count, Meaning meaning) {
      LocalDateTime time = since1970(count);
      boolean hasNoZone = meaning.kind == Meaning.Kind.WALL_CLOCK || meaning.followsDeclaration();
      return ofParts(meaning.kind == Meaning.Kind.TIME_OF_DAY ? null : time.toLocalDate(), time.toLocalTime(),
          hasNoZone ? null : ZoneOffset.UTC);
    }

    @Override
    ChronoUnit debeziumUnit(BigDecimal value, Meaning meaning) {
      if (digits <= 3) {
        return ChronoUnit.MILLIS;
      }
      ChronoUnit unit = digits <= 6 ? ChronoUnit.MICROS : ChronoUnit.NANOS;
      if (value.signum() != 0 && Math.abs(value.doubleValue()) * unit.getDuration().getNano() / 1e9 < SUSPECT_SECONDS) {
        throw BadValue.unsettled("is declared " + type + ", and holds a number that may be in a coarser unit",
            stateUnit());
      }
      return unit;
    }
  }
}
