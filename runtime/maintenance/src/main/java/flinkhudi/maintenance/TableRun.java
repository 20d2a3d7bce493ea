package flinkhudi.maintenance;

import flinkhudi.Errors;
import flinkhudi.Refusal;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/** The threads that work on one table, and the means to stop them and to know that they have stopped. */
final class TableRun {
  /** Listing and deleting wait on storage, so they get more threads than there are cores. */
  private static final int STORAGE_THREADS = 8;

  final Lease lease;

  private final Summary summary;
  private final int threads;
  /** Hudi's parallel streams run in the pool that calls them, so its end covers them, and a hang spares the others. */
  private final ForkJoinPool steps = new ForkJoinPool(STORAGE_THREADS);
  private final ExecutorService mergers;
  private final Fence fence;

  TableRun(Summary summary, int threads, Lease lease) {
    this.summary = summary;
    this.threads = threads;
    this.lease = lease;
    fence = new Fence(lease);
    mergers = Executors.newFixedThreadPool(threads, task -> new Thread(task, summary.table.name));
  }

  void start() {
    steps.execute(this::work);
  }

  private void work() {
    Thread.currentThread().setName(summary.table.name);
    try {
      summary.end(new TableServices(summary, fence, mergers, threads).run());
    } catch (Throwable e) {
      summary.fail(Errors.describe(e));
      if (!fence.isClosed() && !(e instanceof Refusal)) {
        LoggerFactory.getLogger(TableRun.class).error("Maintenance of {} failed", summary.table.name, e);
      }
    } finally {
      mergers.shutdownNow();
      steps.shutdown();
    }
  }

  /**
   * Fails the table, and bars every further commit and step. Only the merges are interrupted, whose files count for
   * nothing until committed: an interrupt could cut a timeline file short.
   */
  void stop(String why) {
    summary.fail(why);
    fence.close(why);
    mergers.shutdownNow().forEach(task -> ((Future<?>) task).cancel(false));
  }

  /** Whether every thread has ended, so that nothing more can land in the table. */
  boolean awaitEnd(long millis) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    return steps.awaitTermination(millis, TimeUnit.MILLISECONDS)
        && mergers.awaitTermination(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
  }
}
