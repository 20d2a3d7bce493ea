package flinkhudi.catalog;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.hadoop.fs.Path;

/** One database's tables in a catalog. Each call may fail with any of its client's exceptions. */
public interface Entries extends AutoCloseable {
  /** Empty if there is no such table. The text is empty for one that has no location, as a view has none. */
  Optional<String> locationOf(String table) throws Exception;

  /** Leaves the table's files as they are. */
  void drop(String table) throws Exception;

  /** Drops those whose location passes the test, and leaves their files. */
  void dropPartitions(String table, Predicate<String> location) throws Exception;

  @Override
  void close();

  /** Hudi enters a MERGE_ON_READ table under more than its own name. */
  static List<String> namesOf(String table) {
    return List.of(table, table + "_ro", table + "_rt");
  }

  /** The metastore may spell the scheme otherwise, and adds the port of a name node. */
  static boolean isSame(String path, String location) {
    if (location.isEmpty()) {
      return false;
    }
    URI one = new Path(path).toUri();
    URI other = new Path(location).toUri();
    return one.getPath().equals(other.getPath())
        && (one.getAuthority() == null || host(one).equalsIgnoreCase(host(other)));
  }

  private static String host(URI uri) {
    return String.valueOf(uri.getAuthority()).replaceFirst(":\\d+$", "");
  }
}
