package flinkhudi.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import flinkhudi.Errors;
import flinkhudi.Refusal;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Copies skipped records, byte for byte, to a topic on the source's own brokers. Each gets there at least once. */
final class DeadLetters {
  private final String topic;
  private final Properties properties = new Properties();
  private final Queue<Future<?>> unconfirmed = new ArrayDeque<>();
  private KafkaProducer<byte[], byte[]> producer;

  DeadLetters(String topic, Map<String, String> consumerProperties) {
    this.topic = topic;
    // The brokers alone limit a record's size.
    properties.put("max.request.size", String.valueOf(Integer.MAX_VALUE));
    properties.putAll(consumerProperties);
    properties.remove("interceptor.classes");
    properties.put("acks", "all");
  }

  void send(ConsumerRecord<byte[], byte[]> bad, String reason) {
    ProducerRecord<byte[], byte[]> letter = new ProducerRecord<>(topic, null, bad.key(), bad.value(),
        List.of(bad.headers().toArray()));
    Object[] notes = {"topic", bad.topic(), "partition", bad.partition(), "offset", bad.offset(),
        "timestamp", bad.timestamp(), "reason", reason};
    for (int at = 0; at < notes.length; at += 2) {
      letter.headers().add("flink-hudi." + notes[at], notes[at + 1].toString().getBytes(UTF_8));
    }
    try {
      if (producer == null) {
        producer = new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
      }
      unconfirmed.add(producer.send(letter));
    } catch (KafkaException e) {
      throw failure(e);
    }
    confirm(false);
  }

  /** Throws if a copy was not stored. A checkpoint waits for {@code all}, so that it passes no record that is lost. */
  void confirm(boolean all) {
    try {
      while (!unconfirmed.isEmpty() && (all || unconfirmed.peek().isDone())) {
        unconfirmed.remove().get();
      }
    } catch (ExecutionException e) {
      throw failure(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure(e);
    }
  }

  private Refusal failure(Exception cause) {
    return new Refusal("cannot write a skipped record to the dead-letter topic " + topic + ": " + Errors.describe(cause)
        + ". Create that topic, and let the source's user write to it.");
  }

  void close() {
    if (producer != null) {
      producer.close();
    }
  }
}
