package flinkhudi.maintenance;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hudi.common.model.FileSlice;
import org.apache.hudi.common.model.HoodieLogFile;

/** A partition's folder, and the data files that storage has in it. */
final class Partition {
  static final String MARKER = ".hoodie_partition_metadata";

  /** Empty for a table with no partitions. */
  final String path;
  final Map<String, FileStatus> files = new HashMap<>();

  private Partition(String path) {
    this.path = path;
  }

  /** The last in order first, which for dates is the newest. */
  static List<Partition> allOf(WriteClients clients) {
    return under(clients, "").sorted(Comparator.<Partition, String>comparing(it -> it.path).reversed())
        .collect(Collectors.toList());
  }

  private static Stream<Partition> under(WriteClients clients, String folder) {
    List<FileStatus> entries;
    try {
      entries = clients.list(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Partition found = new Partition(folder);
    entries.stream().filter(FileStatus::isFile).forEach(file -> found.files.put(file.getPath().getName(), file));
    if (found.files.keySet().removeIf(name -> name.startsWith(MARKER))) {
      return Stream.of(found);
    }
    return entries.parallelStream().filter(FileStatus::isDirectory).map(entry -> entry.getPath().getName())
        .filter(name -> !".hoodie".equals(name)).flatMap(name -> under(clients, found.pathOf(name)))
        .collect(Collectors.toList()).stream();
  }

  /** Within the table. */
  String pathOf(String name) {
    return path.isEmpty() ? name : path + "/" + name;
  }

  static Stream<String> filesOf(FileSlice slice) {
    Stream<String> base = slice.getBaseFile().isPresent() ? Stream.of(slice.getBaseFile().get().getFileName())
        : Stream.empty();
    return Stream.concat(base, slice.getLogFiles().map(HoodieLogFile::getFileName));
  }
}
