package flinkhudi;

import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.flink.core.fs.Path;

/**
 * Where a source that starts at "latest" first found the end, kept in a file until a checkpoint has it. A job that
 * fails before that would otherwise look for the end again, and pass over all that came between.
 */
public final class FirstStart implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Null in a job that keeps no state. */
  private final Path file;
  private transient String position;
  private transient boolean released;

  FirstStart(Path file) {
    this.file = file;
  }

  /**
   * The position that the first attempt stored. If this is the first attempt, it stores and returns the present one.
   */
  public String orElse(Supplier<String> present) throws IOException {
    // A job that scans one table twice has two of these for one file.
    synchronized (FirstStart.class) {
      if (position == null) {
        position = file == null ? present.get() : stored(present);
      }
      return position;
    }
  }

  private String stored(Supplier<String> present) throws IOException {
    Optional<String> stored = StateFiles.read(file);
    if (stored.isPresent()) {
      return stored.get();
    }
    String found = present.get();
    StateFiles.write(file, found);
    return found;
  }

  /** Called when a checkpoint has the source's position. */
  public void release() throws IOException {
    if (file != null && !released) {
      file.getFileSystem().delete(file, false);
      released = true;
    }
  }
}
