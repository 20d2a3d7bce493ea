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

  private transient Pace pace;

  /** Throws when interrupted, so that a cancelled task ends at once even at one row an hour. */
  public boolean eval(Double rowsPerSecond) throws InterruptedException {
    if (rowsPerSecond == null || !(rowsPerSecond > 0)) {
      throw new IllegalArgumentException("A rate limit must be above 0 rows a second, but is " + rowsPerSecond);
    }
    if (pace == null) {
      pace = new Pace(System.nanoTime());
    }
    for (long wait = pace.waitAt(System.nanoTime()); wait > 0; wait = pace.waitAt(System.nanoTime())) {
      LockSupport.parkNanos(wait);
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
    pace.pass(rowsPerSecond);
    return true;
  }

  /** Otherwise the planner would call it once and put TRUE in its place. */
  @Override
  public boolean isDeterministic() {
    return false;
  }
}
