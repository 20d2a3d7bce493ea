package flinkhudi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** The limiter, on a clock that only its own waits move. */
class RateLimitTest {
  private static final long MILLI = 1_000_000;

  private final Pace pace = new Pace(0);
  private long now;
  private int waits;

  private void pass(int rows, double rowsPerSecond) {
    for (int row = 0; row < rows; row++) {
      for (long wait = pace.waitAt(now); wait > 0; wait = pace.waitAt(now)) {
        now += wait;
        waits++;
      }
      pace.pass(rowsPerSecond);
    }
  }

  @Test
  void letsTheFirstRowPassAtOnce() {
    pass(1, 0.5);
    assertEquals(0, now);
    pass(2, 0.5);
    assertEquals(4000 * MILLI, now);
  }

  @Test
  void waitsOnceAMillisecondAtAHighRate() {
    pass(500_001, 100_000);
    assertEquals(5000 * MILLI, now);
    assertEquals(5000, waits);
  }

  @Test
  void savesUpATenthOfASecondAtMost() {
    pass(1, 1000);
    now = 1500 * MILLI;
    pass(1001, 1000);
    assertEquals((1500 + 900) * MILLI, now);
  }

  @Test
  void endsItsWaitOnAnInterrupt() throws InterruptedException {
    RateLimit limit = new RateLimit();
    assertTrue(limit.eval(0.01));
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, () -> limit.eval(0.01));
  }

  @Test
  void refusesARateThatIsNotAbove0() {
    for (Double rate : Arrays.asList(0.0, -1.0, Double.NaN, null)) {
      assertEquals("A rate limit must be above 0 rows a second, but is " + rate,
          assertThrows(IllegalArgumentException.class, () -> new RateLimit().eval(rate)).getMessage());
    }
  }
}
