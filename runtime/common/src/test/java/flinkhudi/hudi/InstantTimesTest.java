package flinkhudi.hudi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Date;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hudi.common.table.timeline.HoodieInstantTimeGenerator;
import org.junit.jupiter.api.Test;

/** The cure for Hudi 0.14.0's times that end in 999. */
class InstantTimesTest {
  @Test
  void knowsWhichTimesAreMisread() {
    assertTrue(InstantTimes.isMisread("20240101000000999"));
    assertFalse(InstantTimes.isMisread("20240101000000998"));
    assertFalse(InstantTimes.isMisread("20240101000999"));
  }

  @Test
  void givesOutNoSuchTimeAndStillReadsOne() throws Exception {
    assertEquals("19700101000000999", HoodieInstantTimeGenerator.formatDate(new Date(999)));
    InstantTimes.avoidMisreadOnes();
    assertEquals(List.of("19700101000000997", "19700101000000998", "19700101000001000"), Stream.of(997, 999, 1000)
        .map(millis -> HoodieInstantTimeGenerator.formatDate(new Date(millis))).collect(Collectors.toList()));
    assertEquals(1999, HoodieInstantTimeGenerator.parseDateFromInstantTime("19700101000001999").getTime());
  }
}
