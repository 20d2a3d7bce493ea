import io.debezium.engine.ChangeEvent;
import io.debezium.engine.DebeziumEngine;
import io.debezium.engine.format.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * {@code Capture <brokers> <key=value>...} runs a Debezium connector, and sends what Kafka Connect would: the JSON
 * converter's records, each to a topic that is made at its first one. It prints each record.
 */
public final class Capture {
  public static void main(String[] args) throws Exception {
    Properties settings = new Properties();
    List.of(args).subList(1, args.length).forEach(pair -> settings.put(pair.split("=")[0], pair.split("=", 2)[1]));
    Map<String, Object> brokers = Map.of("bootstrap.servers", args[0]);
    Admin admin = Admin.create(brokers);
    KafkaProducer<String, String> producer = new KafkaProducer<>(brokers, new StringSerializer(), new StringSerializer());
    Set<String> topics = new HashSet<>(admin.listTopics().names().get());
    DebeziumEngine.create(Json.class).using(settings)
        .using((DebeziumEngine.CompletionCallback) (success, message, error) -> {
          error.printStackTrace();
          System.exit(1);
        })
        .notifying((events, committer) -> {
          for (ChangeEvent<String, String> event : events) {
            try {
              if (topics.add(event.destination())) {
                admin.createTopics(List.of(new NewTopic(event.destination(), 1, (short) 1))).all().get();
              }
              producer.send(new ProducerRecord<>(event.destination(), event.key(), event.value())).get();
            } catch (ExecutionException e) {
              throw new IllegalStateException(e);
            }
            System.out.println("SENT " + event.destination() + " " + event.value());
            committer.markProcessed(event);
          }
          committer.markBatchFinished();
        }).build().run();
  }
}
