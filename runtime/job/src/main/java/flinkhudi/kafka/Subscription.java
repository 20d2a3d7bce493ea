package flinkhudi.kafka;

import flinkhudi.FirstStart;
import flinkhudi.Gaps;
import flinkhudi.Handover;
import flinkhudi.Internals;
import flinkhudi.JobContext;
import java.io.Serializable;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.enumerator.subscriber.KafkaSubscriber;

/** What a source reads, and from where to where, as Flink's connector has understood its options. */
final class Subscription implements Serializable {
  private static final long serialVersionUID = 1L;

  final String table;
  /** Changes with the list of topics, or with the pattern. */
  final String id;
  /** See {@link JobContext#queryOf}. */
  final String query;
  final boolean hasTombstones;
  /** Null unless it starts from a time. */
  final Long startTime;
  final KafkaSubscriber subscriber;
  final OffsetsInitializer start;
  final OffsetsInitializer stop;
  final Properties client;
  final JobContext job;
  final FirstStart firstStart;
  /** Null unless the job leaves saved state that it is meant to go on from. */
  final Handover handover;

  Subscription(String table, Map<String, String> options, KafkaSource<?> kafka, JobContext job, Handover handover) {
    this.table = table;
    this.job = job;
    this.handover = handover;
    id = Gaps.hash(options.getOrDefault("topic", ""), options.getOrDefault("topic-pattern", ""));
    query = job.queryOf(table);
    hasTombstones = "upsert-kafka".equals(options.get("connector"));
    startTime = "timestamp".equalsIgnoreCase(options.get("scan.startup.mode"))
        ? Long.valueOf(options.get("scan.startup.timestamp-millis")) : null;
    subscriber = (KafkaSubscriber) Internals.get(kafka, "subscriber");
    start = (OffsetsInitializer) Internals.get(kafka, "startingOffsetsInitializer");
    stop = (OffsetsInitializer) Internals.get(kafka, "stoppingOffsetsInitializer");
    client = (Properties) Internals.get(kafka, "props");
    firstStart = job.firstStart(table, id, client.getProperty("bootstrap.servers"));
  }
}
