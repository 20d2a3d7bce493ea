package flinkhudi.hudi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The files that this package keeps with a table, in a folder that Hudi leaves alone. Their names are stored data. */
public final class TableNotes {
  /** A file for each drop of partitions, with a line for each of their file groups. */
  public static final String DROPPED = "dropped";

  public final FileSystem storage;
  private final Path root;

  public TableNotes(String table, Configuration hadoop) throws IOException {
    root = new Path(table, ".hoodie/.aux/flink-hudi");
    storage = root.getFileSystem(hadoop);
  }

  public Path path(String name) {
    return new Path(root, name);
  }

  /** The names in a folder, in order. Empty if there is no such folder. */
  public List<String> list(String folder) throws IOException {
    try {
      return Stream.of(storage.listStatus(path(folder))).map(file -> file.getPath().getName()).sorted()
          .collect(Collectors.toList());
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  /** A file is empty if its writer died as it wrote. That counts as none. */
  public Optional<String> read(String name) throws IOException {
    try (InputStream in = storage.open(path(name))) {
      return Optional.of(new String(in.readAllBytes(), UTF_8)).filter(text -> !text.isEmpty());
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  public void write(String name, String text) throws IOException {
    try (OutputStream out = storage.create(path(name), true)) {
      out.write(text.getBytes(UTF_8));
    }
  }
}
