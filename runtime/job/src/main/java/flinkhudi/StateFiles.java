package flinkhudi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/** The small files that a job keeps beside its checkpoints. */
public final class StateFiles {
  private StateFiles() {
  }

  /** A file is empty if its writer died as it wrote, and so before it did anything else. That counts as none. */
  public static Optional<String> read(Path file) throws IOException {
    try (InputStream in = file.getFileSystem().open(file)) {
      return Optional.of(new String(in.readAllBytes(), UTF_8)).filter(text -> !text.isEmpty());
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  public static void write(Path file, String text) throws IOException {
    try (OutputStream out = file.getFileSystem().create(file, FileSystem.WriteMode.OVERWRITE)) {
      out.write(text.getBytes(UTF_8));
    }
  }
}
