package flinkhudi.kafka;

import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A ConsumerRecord. It is read by name, since Flink 1.17's connector has Kafka's client in a package of its own. */
final class KafkaRecord {
  private static final Map<String, Method> GETTERS = new ConcurrentHashMap<>();

  final Object record;

  KafkaRecord(Object record) {
    this.record = record;
  }

  Object get(String property) {
    try {
      Method getter = GETTERS.get(property);
      if (getter == null) {
        getter = record.getClass().getMethod(property);
        GETTERS.put(property, getter);
      }
      return getter.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  String topic() {
    return (String) get("topic");
  }

  int partition() {
    return (Integer) get("partition");
  }

  long offset() {
    return (Long) get("offset");
  }

  /** As it is written in {@code skipRecords}. */
  String asArgument() {
    return "{ topic: \"" + topic() + "\", partition: " + partition() + ", offset: " + offset() + " }";
  }

  @Override
  public String toString() {
    return "topic " + topic() + ", partition " + partition() + ", offset " + offset();
  }
}
