package flinkhudi.maintenance;

import flinkhudi.Errors;
import flinkhudi.Refusal;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/**
 * Runs the tables one after another, so that memory is bounded by {@code threads} and each timeout measures one table.
 *
 * <p>Java cannot kill a thread, so a table that hangs is left behind with its Lease held. The Lease is deleted only
 * once the table's threads have ended; if they never do, it expires after the process has.
 */
final class Supervisor {
  private static final long POLL_MILLIS = 100;
  /** How long stopped work may take to end. With a Lease's validity, this stays within its duration. */
  private static final long GRACE_MILLIS = 5_000;
  private static final String TERMINATED = "the process was told to stop";

  private final Settings settings;
  private final LeaseApi api;
  private final PrintStream out;
  /** Runs whose Lease has not been released. */
  private final List<TableRun> open = new CopyOnWriteArrayList<>();
  private final List<Summary> summaries = new ArrayList<>();
  private final List<Summary> unreported;
  private volatile boolean terminating;

  Supervisor(Settings settings, LeaseApi api, PrintStream out) {
    this.settings = settings;
    this.api = api;
    this.out = out;
    settings.tables.forEach(table -> summaries.add(new Summary(table)));
    unreported = new ArrayList<>(summaries);
  }

  /** Returns whether no table failed. The caller must then end the process. */
  boolean run() throws InterruptedException {
    new Thread(this::watchLeases, "watch-leases").start();
    for (Summary summary : summaries) {
      try {
        maintain(summary);
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        // A table's threads can exhaust the heap under this one.
        summary.fail(Errors.describe(e));
      }
      report(summary);
    }
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(terminating ? GRACE_MILLIS : 0);
    for (TableRun run : open) {
      releaseIfEnded(run, TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime()));
    }
    return summaries.stream().noneMatch(Summary::failed);
  }

  /** For SIGTERM. The JVM ends when this returns, so it gives {@link #run} time to report and release first. */
  void terminate() {
    terminating = true;
    open.forEach(run -> run.stop(TERMINATED));
    try {
      Thread.sleep(2 * GRACE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    reportRest(TERMINATED);
    Runtime.getRuntime().halt(1);
  }

  private void maintain(Summary summary) throws IOException, InterruptedException {
    summary.start();
    Lease lease = Lease.acquire(api, summary.table.lease, this::checkNotTerminating);
    if (lease == null) {
      summary.end(Summary.Status.SKIPPED);
      return;
    }
    TableRun run = new TableRun(summary, settings.threads, lease);
    open.add(run);
    run.start();
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(settings.tableTimeoutSeconds);
    while (!run.awaitEnd(POLL_MILLIS)) {
      if (terminating || System.nanoTime() - deadline > 0) {
        run.stop(terminating ? TERMINATED : "not finished after " + settings.tableTimeoutSeconds + " s");
        return;
      }
      // A table that timed out earlier may have ended since.
      for (TableRun other : open) {
        releaseIfEnded(other, 0);
      }
    }
    releaseIfEnded(run, 0);
  }

  private void releaseIfEnded(TableRun run, long waitMillis) throws InterruptedException {
    if (run.awaitEnd(waitMillis) && open.remove(run)) {
      run.lease.release();
    }
  }

  private void checkNotTerminating() {
    if (terminating) {
      throw new Refusal(TERMINATED);
    }
  }

  /**
   * Work that outlives its Lease could collide with the next holder's, and only the end of the process stops it. This
   * has its own thread, since the API server that fails to renew one Lease also keeps {@link #run} waiting for another.
   */
  private void watchLeases() {
    try {
      while (true) {
        for (TableRun run : open) {
          if (!run.lease.isValid() && !run.awaitEnd(0)) {
            run.stop(run.lease.loss());
            if (!run.awaitEnd(GRACE_MILLIS)) {
              reportRest("the process had to end, since " + run.lease.loss() + " while its table was busy");
              Runtime.getRuntime().halt(1);
            }
          }
        }
        Thread.sleep(POLL_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void report(Summary summary) {
    if (unreported.remove(summary)) {
      out.println(summary.line());
    }
  }

  private synchronized void reportRest(String why) {
    for (Summary summary : List.copyOf(unreported)) {
      summary.fail(why);
      report(summary);
    }
  }
}
