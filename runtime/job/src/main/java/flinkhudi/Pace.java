package flinkhudi;

/** The arithmetic of a {@link RateLimit}. All times are in nanoseconds. */
final class Pace {
  private static final double NANOS_PER_SECOND = 1e9;
  /** How much unused time is saved up: enough to make good an oversleep or a GC pause, too little for a flood. */
  private static final double MAX_CREDIT_NANOS = 100e6;
  /** Shorter waits are put off until they add up, since parking a thread takes longer than one fast row. */
  private static final double MIN_WAIT_NANOS = 1e6;

  private long lastCall;
  /** How far the rows so far are ahead of the rate; negative when behind it. */
  private double aheadNanos;

  Pace(long now) {
    lastCall = now;
  }

  /** How long the next row has to wait. 0 lets it pass. */
  long waitAt(long now) {
    aheadNanos = Math.max(aheadNanos - (now - lastCall), -MAX_CREDIT_NANOS);
    lastCall = now;
    return aheadNanos >= MIN_WAIT_NANOS ? (long) aheadNanos : 0;
  }

  /** A row pays after it has passed, so the first row of a quiet source is not held back. */
  void pass(double rowsPerSecond) {
    aheadNanos += NANOS_PER_SECOND / rowsPerSecond;
  }
}
