package flinkhudi;

/**
 * The Kafka record that a thread is working on. A source, its formats and the operators that are chained to it share a
 * thread, so whichever finds a value wrong can hand that to the source, which knows the offset and what to do.
 */
public interface Origin {
  /** Holds null between records, and in any thread that is behind a shuffle. */
  ThreadLocal<Origin> CURRENT = new ThreadLocal<>();

  /** Returns if the record is to be skipped. Otherwise it throws, naming the record. */
  void reject(BadValue fault);
}
