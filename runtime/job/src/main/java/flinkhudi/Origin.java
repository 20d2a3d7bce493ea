package flinkhudi;

/**
 * The Kafka record that a thread is working on. A source, its formats and the operators chained to it share a thread.
 * So whichever of them finds a bad value can report it to the source, which knows the offset and whether to skip.
 */
public interface Origin {
  /** Holds null between records, and in any thread that is behind a shuffle. */
  ThreadLocal<Origin> CURRENT = new ThreadLocal<>();

  /** Returns if the record is to be skipped. Otherwise it throws, naming the record. */
  void reject(BadValue fault);
}
