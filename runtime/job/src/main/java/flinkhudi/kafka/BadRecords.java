package flinkhudi.kafka;

import flinkhudi.BadValue;
import flinkhudi.Json;
import flinkhudi.Refusal;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.flink.metrics.Counter;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What one of a source's subtasks does about a bad record: it stops the job, or skips the record and says so. */
final class BadRecords {
  private static final Logger LOG = LoggerFactory.getLogger(BadRecords.class);
  private static final long LOG_EVERY_NANOS = TimeUnit.SECONDS.toNanos(10);
  /** How many bad records since the last good one make a source misdeclared: with no good one yet, and after one. */
  private static final int TOO_MANY_AT_FIRST = 3;
  private static final int TOO_MANY = 100;
  /** A run as long as this does not wait for the next checkpoint, so that it fills no dead-letter topic. */
  private static final int FAR_TOO_MANY = 10_000;

  private final String table;
  private final boolean skips;
  private final JsonNode named;
  private final Counter skipped;
  private final DeadLetters deadLetters;

  private long nextLog = System.nanoTime();
  /** The last skip, until it is logged. */
  private String unlogged;
  private boolean hasReadGood;
  private int inRow;
  private String firstInRow;
  private boolean passesAll;

  BadRecords(JsonNode source, Map<String, String> properties, Counter skipped) {
    table = Json.text(source, "table");
    skips = "skip".equals(source.path("badRecords").asText());
    named = source.path("skipRecords");
    deadLetters =
        source.has("deadLetterTopic") ? new DeadLetters(Json.text(source, "deadLetterTopic"), properties) : null;
    this.skipped = skipped;
  }

  /** For records that the job has read before, and so has passed over if they are bad. */
  void passAll() {
    passesAll = true;
  }

  /** Skips the record if {@code skipRecords} names it. */
  boolean passesOver(ConsumerRecord<byte[], byte[]> record) {
    for (int at = 0; at < named.size(); at++) {
      JsonNode entry = named.get(at);
      long first = entry.path("offset").asLong();
      if (record.offset() >= first && record.offset() <= entry.path("lastOffset").asLong(first)
          && record.partition() == entry.path("partition").asInt()
          && record.topic().equals(Json.text(entry, "topic"))) {
        pass(record, "The source's skipRecords names it.");
        return true;
      }
    }
    return false;
  }

  /** Throws unless the source may skip such a record. */
  void requireSkippable(ConsumerRecord<byte[], byte[]> record, BadValue fault) {
    if (!passesAll && (!skips || !fault.isSkippable())) {
      throw new Refusal("The source " + table + " stopped at a bad record: " + placeOf(record) + ". "
          + fault.getMessage() + " Nothing is lost. " + howToPass(record));
    }
  }

  String howToPass(ConsumerRecord<byte[], byte[]> record) {
    return "To pass over this one record, give the source skipRecords: [{ topic: \"" + record.topic()
        + "\", partition: " + record.partition() + ", offset: " + record.offset() + " }].";
  }

  static String placeOf(ConsumerRecord<?, ?> record) {
    return "topic " + record.topic() + ", partition " + record.partition() + ", offset " + record.offset();
  }

  void skip(ConsumerRecord<byte[], byte[]> record, BadValue fault) {
    if (!passesAll && inRow++ == 0) {
      firstInRow = placeOf(record) + ". " + fault.getMessage();
    }
    pass(record, fault.getMessage());
    if (inRow >= FAR_TOO_MANY) {
      confirm();
    }
  }

  void noteGood() {
    hasReadGood = true;
    inRow = 0;
    log();
  }

  private void pass(ConsumerRecord<byte[], byte[]> record, String reason) {
    if (deadLetters != null && !passesAll) {
      deadLetters.send(record, reason);
    }
    skipped.inc();
    unlogged = placeOf(record) + ". " + reason;
    log();
  }

  private void log() {
    if (unlogged != null && System.nanoTime() - nextLog >= 0) {
      LOG.warn("Skipped {} bad records of {} since this subtask started. The last: {}",
          skipped.getCount(), table, unlogged);
      unlogged = null;
      nextLog = System.nanoTime() + LOG_EVERY_NANOS;
    }
  }

  /** Called before the skips become final: at a checkpoint, or at the input's end. */
  void confirm() {
    if (inRow >= (hasReadGood ? TOO_MANY : TOO_MANY_AT_FIRST)) {
      throw new Refusal("The source " + table + " is skipping everything: its last " + inRow + " records were all bad."
          + " The first was " + firstInRow + " Correct the source, or name the records in its skipRecords, with offset"
          + " and lastOffset.");
    }
    if (deadLetters != null) {
      deadLetters.confirm(true);
    }
    log();
  }

  void close() {
    if (deadLetters != null) {
      deadLetters.close();
    }
  }
}
