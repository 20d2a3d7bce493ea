package flinkhudi.kafka;

import flinkhudi.Internals;
import flinkhudi.JobContext;
import flinkhudi.Refusal;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Properties;
import org.apache.flink.api.common.operators.ProcessingTimeService;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.sink.SinkV2Provider;
import org.apache.flink.table.data.RowData;

/**
 * Wraps an exactly-once Kafka sink, whose transactions the brokers abort when they time out. If no checkpoint has such
 * a transaction yet, the task fails, and its restart writes the records again. If one has, {@link CheckedCommitter}
 * stops the job. Flink's interfaces for sinks differ between its releases, hence the proxies.
 */
public final class TransactionalSink implements InvocationHandler, Serializable {
  private static final long serialVersionUID = 1L;

  private final Sink<RowData> kafka;
  private final String topic;
  private final JobContext job;
  private final boolean chained;

  private TransactionalSink(Sink<RowData> kafka, String topic, JobContext job, boolean chained) {
    this.kafka = kafka;
    this.topic = topic;
    this.job = job;
    this.chained = chained;
  }

  /** @param chained Whether the job chains operators. Only then does a writer learn of its transactions' commits. */
  @SuppressWarnings("unchecked")
  public static DynamicTableSink around(DynamicTableSink sink, String topic, JobContext job, boolean chained) {
    return (DynamicTableSink) Internals.changing(sink, "getSinkRuntimeProvider", (own, context) -> {
      Object provider = ((DynamicTableSink) own).getSinkRuntimeProvider((DynamicTableSink.Context) context);
      if (!(provider instanceof SinkV2Provider)) {
        throw new Refusal("The exactly-once sink of " + topic + " cannot also buffer its rows. Remove its"
            + " sink.buffer-flush options.");
      }
      Sink<RowData> kafka = ((SinkV2Provider) provider).createSink();
      return SinkV2Provider.of(
          (Sink<RowData>) Internals.proxy(kafka, new TransactionalSink(kafka, topic, job, chained)),
          ((SinkV2Provider) provider).getParallelism().orElse(null));
    });
  }

  @Override
  @SuppressWarnings("unchecked")
  public Object invoke(Object self, Method method, Object[] arguments) throws Exception {
    Object made = Internals.invoke(method, kafka, arguments);
    if ("createCommitter".equals(method.getName())) {
      return new CheckedCommitter<>((Committer<Object>) made, topic, job);
    }
    boolean isWriter = "createWriter".equals(method.getName()) || "restoreWriter".equals(method.getName());
    if (!isWriter || !chained) {
      return made;
    }
    // The context's interface has another name in each release.
    Method clock = method.getParameterTypes()[0].getMethod("getProcessingTimeService");
    return Internals.proxy(made, new Deadlines(made, (ProcessingTimeService) clock.invoke(arguments[0])));
  }

  /** Once it is committed, connector 3 empties the holder of its producer, and connector 5 reuses the producer. */
  private static boolean isOpen(Object transaction) {
    Object producer = Internals.get(transaction, "producer");
    return Internals.has(producer, "object") ? Internals.get(producer, "object") != null
        : (Boolean) Internals.call(producer, "isPrecommitted")
            && Internals.get(transaction, "transactionalId").equals(Internals.call(producer, "getTransactionalId"));
  }

  /** Wraps a writer, and fails its task when a transaction has not been committed by its timeout. */
  private final class Deadlines implements InvocationHandler {
    private final Object writer;
    private final ProcessingTimeService clock;
    private final long timeout = Long.parseLong(
        ((Properties) Internals.get(kafka, "kafkaProducerConfig")).get("transaction.timeout.ms").toString());
    /** When the open transaction got its first record, from which the brokers count. */
    private long begunAt;

    Deadlines(Object writer, ProcessingTimeService clock) {
      this.writer = writer;
      this.clock = clock;
    }

    @Override
    public Object invoke(Object self, Method method, Object[] arguments) throws Exception {
      if (begunAt == 0 && "write".equals(method.getName())) {
        begunAt = clock.getCurrentProcessingTime();
      }
      Object result = Internals.invoke(method, writer, arguments);
      if ("prepareCommit".equals(method.getName())) {
        for (Object transaction : (Collection<?>) result) {
          // No checkpoint may get one that has timed out already.
          if (clock.getCurrentProcessingTime() >= begunAt + timeout) {
            requireCommitted(transaction);
          }
          clock.registerTimer(begunAt + timeout, time -> requireCommitted(transaction));
        }
        begunAt = 0;
      }
      return result;
    }

    private void requireCommitted(Object transaction) throws IOException {
      if (isOpen(transaction)) {
        throw new IOException("No checkpoint has completed within the " + timeout + " ms that a transaction on " + topic
            + " may stay open. The job restarts, and writes its records again.");
      }
    }
  }
}
