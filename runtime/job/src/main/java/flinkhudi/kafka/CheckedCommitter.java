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
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.kafka.common.errors.InvalidPidMappingException;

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
        stop((String) Internals.get(request.getCommittable(), "transactionalId"), failure);
        request.signalFailedWithKnownReason(failure);
        // A producer that has failed commits no other transaction.
        ((Closeable) kafka).close();
        Internals.set(kafka, "recoveryProducer", null);
      }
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
