package flinkhudi.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import flinkhudi.Errors;
import flinkhudi.Refusal;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Properties;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.commons.lang3.reflect.MethodUtils;

/** Copies skipped records, byte for byte, to a topic on the source's own brokers. Each gets there at least once. */
final class DeadLetters {
  private final String topic;
  private final Properties properties = new Properties();
  private final Queue<Future<?>> unconfirmed = new ArrayDeque<>();
  private AutoCloseable producer;

  DeadLetters(String topic, Map<String, String> consumerProperties) {
    this.topic = topic;
    // The brokers alone limit a record's size.
    properties.put("max.request.size", String.valueOf(Integer.MAX_VALUE));
    properties.putAll(consumerProperties);
    properties.remove("interceptor.classes");
    properties.put("acks", "all");
  }

  void send(KafkaRecord bad, String reason) {
    String kafka = bad.record.getClass().getName().replace("clients.consumer.ConsumerRecord", "");
    try {
      if (producer == null) {
        properties.put("key.serializer", kafka + "common.serialization.ByteArraySerializer");
        properties.put("value.serializer", kafka + "common.serialization.ByteArraySerializer");
        producer = (AutoCloseable) Class.forName(kafka + "clients.producer.KafkaProducer")
            .getConstructor(Properties.class).newInstance(properties);
      }
      Object letter = Class.forName(kafka + "clients.producer.ProducerRecord")
          .getConstructor(String.class, Integer.class, Object.class, Object.class, Iterable.class)
          .newInstance(topic, null, bad.get("key"), bad.get("value"), copyOf(bad.get("headers")));
      Object headers = MethodUtils.invokeMethod(letter, "headers");
      Object[] notes = {"topic", bad.topic(), "partition", bad.partition(), "offset", bad.offset(),
          "timestamp", bad.get("timestamp"), "reason", reason};
      for (int at = 0; at < notes.length; at += 2) {
        MethodUtils.invokeMethod(headers, "add", "flink-hudi." + notes[at], notes[at + 1].toString().getBytes(UTF_8));
      }
      unconfirmed.add((Future<?>) MethodUtils.invokeMethod(producer, "send", letter));
    } catch (ReflectiveOperationException e) {
      throw failure(e);
    }
    confirm(false);
  }

  private static Iterable<Object> copyOf(Object headers) {
    Queue<Object> copy = new ArrayDeque<>();
    ((Iterable<?>) headers).forEach(copy::add);
    return copy;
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

  void close() throws Exception {
    if (producer != null) {
      producer.close();
    }
  }
}
