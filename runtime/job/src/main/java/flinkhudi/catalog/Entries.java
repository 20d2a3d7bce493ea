package flinkhudi.catalog;

import java.util.Optional;

/** One database's tables in a catalog. Each call may fail with any of its client's exceptions. */
public interface Entries extends AutoCloseable {
  /** Empty if there is no such table. The text is empty for one that has no location, as a view has none. */
  Optional<String> locationOf(String table) throws Exception;

  /** Leaves the table's files as they are. */
  void drop(String table) throws Exception;

  @Override
  void close();
}
