package flinkhudi.maintenance;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.TextNode;

/** One table's line of output. Counts grow as work is done, so a failed table's line shows how far it got. */
final class Summary {
  private static final int MAX_ERROR_LENGTH = 1000;

  final Settings.Table table;
  /** Compaction plans committed. */
  final AtomicInteger plans = new AtomicInteger();
  /** Files deleted by cleaning. */
  final AtomicInteger cleaned = new AtomicInteger();
  /** Instants moved out of the active timeline. */
  final AtomicInteger archived = new AtomicInteger();
  /** Of the services that only some tables have. */
  private final Map<String, Integer> others = new TreeMap<>();

  private Long started;
  private Status status;
  private String error;

  /** ABSENT: no table yet. SKIPPED: another run holds the Lease. Only FAILED makes the exit code 1. */
  enum Status { OK, ABSENT, SKIPPED, FAILED }

  Summary(Settings.Table table) {
    this.table = table;
  }

  synchronized void start() {
    started = System.nanoTime();
  }

  synchronized void count(String what, int more) {
    others.merge(what, more, Integer::sum);
  }

  /** The first outcome stands: work that ends after its timeout does not turn a failure into success. */
  synchronized void end(Status outcome) {
    if (status == null) {
      status = outcome;
    }
  }

  synchronized void fail(String why) {
    if (status == null) {
      status = Status.FAILED;
      error = why.length() > MAX_ERROR_LENGTH ? why.substring(0, MAX_ERROR_LENGTH) + "..." : why;
    }
  }

  synchronized boolean failed() {
    return status == Status.FAILED;
  }

  synchronized String line() {
    double seconds = started == null ? 0 : (System.nanoTime() - started) / 1e9;
    String more = others.entrySet().stream().map(count -> " " + count).collect(Collectors.joining());
    return String.format(Locale.ROOT, "table=%s status=%s plans=%s cleaned=%s archived=%s%s seconds=%.1f%s",
        table.name.matches("[^\\s\"=]+") ? table.name : quote(table.name), status.name().toLowerCase(Locale.ROOT),
        plans, cleaned, archived, more, seconds, error == null ? "" : " error=" + quote(error));
  }

  private static String quote(String text) {
    return TextNode.valueOf(text).toString();
  }
}
