package flinkhudi.hudi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which folders hold a date, and which date. */
class ExpiryTest {
  private static Expiry by(String grains) {
    return Expiry.of(Map.of("flink-hudi.expire-after", "172800000", "flink-hudi.expire-by", grains));
  }

  @ParameterizedTest
  @CsvSource(delimiter = '|', value = {
      "day | dt=2024-01-31 | 2024-01-31",
      "day | 20240131 | 2024-01-31",
      "day | 2024/01/31 | 2024-01-31",
      "day | dt=2024%2F01%2F31 | 2024-01-31",
      "day | 2024-02 | 2024-02-29",
      "month | 202402 | 2024-02-29",
      "year | 2024 | 2024-12-31",
      "hour | 2024013123 | 2024-01-31",
      "none,day | region=19990101/dt=2024-01-31 | 2024-01-31",
      "day,hour | dt=2024-01-31/hr=07 | 2024-01-31",
      "year,month,day | y=2024/m=1/d=5 | 2024-01-05",
      "day,year | 2024-01-31/2024 | 2024-01-31",
      // None of these is a date beyond doubt.
      "day | 2024 |",
      "day | 202401 |",
      "day | 2024013123 |",
      "day | 31-01-2024 |",
      "day | 01022024 |",
      "day | 2024-02-30 |",
      "day | 0001-01-01 |",
      "day | dt=__HIVE_DEFAULT_PARTITION__ |",
      "day | 2024-01-31_backup |",
      "none,day | 2024-01-31 |",
      "year,month,day | y=2024/m=unknown/d=5 |",
  })
  void readsTheLastDayOfAFolder(String grains, String folder, LocalDate day) {
    assertEquals(day, by(grains).lastDayOf(folder).orElse(null));
  }

  @Test
  void keepsADayUntilAllOfItIsOldEnough() {
    assertEquals(LocalDate.of(2024, 1, 29), by("day").firstKept(Instant.parse("2024-01-31T23:59:59Z")));
    assertEquals(LocalDate.of(2024, 1, 30), by("day").firstKept(Instant.parse("2024-02-01T00:00:00Z")));
    assertNull(Expiry.of(Map.of()));
  }
}
