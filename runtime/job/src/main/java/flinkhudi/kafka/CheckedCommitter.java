package flinkhudi.kafka;

import flinkhudi.Errors;
import flinkhudi.Gaps;
import flinkhudi.Internals;
import flinkhudi.JobContext;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/** The connector's committer. Where that logs a transaction as lost and runs on, this stops the job. */
@SuppressWarnings("try")
final class CheckedCommitter<T> implements Committer<T> {
  private final Committer<T> kafka;
  private final String topic;
  private final JobContext job;

  CheckedCommitter(Committer<T> kafka, String topic, JobContext job) {
    this.kafka = kafka;
    this.topic = topic;
    this.job = job;
  }

  /** One at a time, so that nothing is committed after a loss, and then written a second time. */
  @Override
  @SuppressWarnings("unchecked")
  public void commit(Collection<CommitRequest<T>> requests) throws IOException, InterruptedException {
    for (CommitRequest<T> request : requests) {
      List<Throwable> failures = new ArrayList<>();
      kafka.commit(List.of((CommitRequest<T>) Internals.proxy(request, (self, method, arguments) -> {
        if ("signalFailedWithKnownReason".equals(method.getName())
            || "signalFailedWithUnknownReason".equals(method.getName()) && isForgotten((Throwable) arguments[0])) {
          failures.add((Throwable) arguments[0]);
          return null;
        }
        return Internals.invoke(method, request, arguments);
      })));
      for (Throwable failure : failures) {
        if (wasCommitted(request.getCommittable())) {
          request.signalAlreadyCommitted();
        } else {
          stop((String) Internals.get(request.getCommittable(), "transactionalId"), failure);
          request.signalFailedWithKnownReason(failure);
        }
        // A producer that has failed commits no other transaction. Connector 5 replaces it by itself.
        if (Internals.has(kafka, "recoveryProducer")) {
          ((Closeable) kafka).close();
          Internals.set(kafka, "recoveryProducer", null);
        }
      }
    }
  }

  /**
   * A restored job commits its checkpoint's transactions again. Between Kafka 4's clients and brokers each commit
   * raises the producer's epoch by one, so that attempt is fenced, just as if the transaction had been aborted.
   */
  private boolean wasCommitted(T transaction) throws IOException, InterruptedException {
    String id = (String) Internals.get(transaction, "transactionalId");
    try (Admin admin = Admin.create((Properties) Internals.get(kafka, "kafkaProducerConfig"))) {
      TransactionDescription now = admin.describeTransactions(List.of(id)).description(id).get();
      return Set.of(TransactionState.PREPARE_COMMIT, TransactionState.COMPLETE_COMMIT).contains(now.state())
          && now.producerId() == (Long) Internals.get(transaction, "producerId")
          && now.producerEpoch() == (Short) Internals.get(transaction, "epoch") + 1;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof TransactionalIdNotFoundException
          || e.getCause() instanceof UnsupportedVersionException) {
        return false;
      }
      throw new IOException("cannot ask Kafka how the transaction " + id + " has ended", e);
    }
  }

  /** Brokers forget a transaction after transactional.id.expiration.ms, 7 days by default, however it ended. */
  private static boolean isForgotten(Throwable failure) {
    return Errors.chain(failure).stream().anyMatch(InvalidPidMappingException.class::isInstance);
  }

  /** @param id The sink's prefix, the subtask, and the checkpoint that the transaction was begun for. */
  private void stop(String id, Throwable failure) throws IOException {
    long checkpoint = Long.parseLong(id.substring(id.lastIndexOf('-') + 1));
    String what = isForgotten(failure)
        ? "Kafka no longer knows whether it committed the records of checkpoint " + checkpoint + " to the topic "
            + topic + ". It did if the job was suspended while it ran."
        : "Kafka has aborted the records of checkpoint " + checkpoint + " in the topic " + topic + ", as it does after"
            + " the sink's transactionTimeout.";
    String rewind = job.restoreBefore(checkpoint).map(line -> "give the job " + line)
        .orElse("reset the job, which has no earlier checkpoint");
    job.gaps.stopAt(Gaps.hash(id.replaceFirst("-\\d+-\\d+$", ""), checkpoint), what + " To write them again, " + rewind
        + ". What other subtasks and sinks did commit since then is written again too.", "To go on without them");
  }

  @Override
  public void close() throws Exception {
    kafka.close();
  }
}
