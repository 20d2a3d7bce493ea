package flinkhudi;

import java.util.concurrent.locks.LockSupport;
import org.apache.flink.table.functions.ScalarFunction;

/**
 * A predicate that is always true, and waits so that one subtask passes at most the given rows a second.
 *
 * <pre>
 * CREATE TEMPORARY SYSTEM FUNCTION flink_hudi_rate_limit AS 'flinkhudi.RateLimit'
 * CREATE VIEW t AS SELECT * FROM t__unlimited WHERE flink_hudi_rate_limit(1250.0E0)
 * </pre>
 *
 * <p>Flink 1.17 and 1.20 keep this call ahead of a query's own conditions on the view, so it sees every row, and time
 * attributes pass through. Queries that share one scan each wait on a schedule of their own, and so keep the rate
 * together. Flink refuses an {@code OPTIONS} hint on a view: that belongs on the table beneath.
 */
public final class RateLimit extends ScalarFunction {
  private static final long serialVersionUID = 1L;
  private static final double NANOS_PER_SECOND = 1e9;
  /** How much unused time is saved up: enough to make good an oversleep or a GC pause, too little for a flood. */
  private static final double MAX_CREDIT_NANOS = 100e6;
  /** Shorter waits are put off until they add up, since parking a thread takes longer than one fast row. */
  private static final double MIN_WAIT_NANOS = 1e6;

  private transient boolean started;
  private transient long lastCall;
  /** How far the rows so far are ahead of the rate; negative when behind it. */
  private transient double aheadNanos;

  /** Throws when interrupted, so that a cancelled task ends at once even at one row an hour. */
  public boolean eval(Double rowsPerSecond) throws InterruptedException {
    if (rowsPerSecond == null || !(rowsPerSecond > 0)) {
      throw new IllegalArgumentException("A rate limit must be above 0 rows a second, but is " + rowsPerSecond);
    }
    advance();
    // A row pays after it has passed, so the first row of a quiet source is not held back.
    while (aheadNanos >= MIN_WAIT_NANOS) {
      LockSupport.parkNanos((long) aheadNanos);
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      advance();
    }
    aheadNanos += NANOS_PER_SECOND / rowsPerSecond;
    return true;
  }

  private void advance() {
    long now = System.nanoTime();
    if (started) {
      aheadNanos = Math.max(aheadNanos - (now - lastCall), -MAX_CREDIT_NANOS);
    }
    started = true;
    lastCall = now;
  }

  /** Otherwise the planner would call it once and put TRUE in its place. */
  @Override
  public boolean isDeterministic() {
    return false;
  }
}
