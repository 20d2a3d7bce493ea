package flinkhudi.state;

import flinkhudi.Json;
import java.io.DataInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/** A completed checkpoint or savepoint: a folder with a {@code _metadata} file, which Flink writes last. */
public final class SavedState {
  private static final String METADATA = "_metadata";
  /** A savepoint's name holds this many characters of its job's ID. */
  private static final int SHORT_JOB_ID = 6;

  public final Path folder;
  final long writtenMillis;

  private SavedState(Path folder, long writtenMillis) {
    this.folder = folder;
    this.writtenMillis = writtenMillis;
  }

  /** All of a job's, by the {@code state} of its job.json. */
  public static List<SavedState> of(JsonNode state) throws IOException {
    List<SavedState> all = under(new Path(Json.text(state, "checkpoints")));
    all.addAll(under(new Path(Json.text(state, "savepoints"))));
    return all;
  }

  /** No two FlinkDeployments have the same job ID, so state under that ID is this deployment's. */
  static Optional<SavedState> newestOf(JsonNode state, String jobId) throws IOException {
    if (jobId == null) {
      return Optional.empty();
    }
    List<SavedState> own = new ArrayList<>(under(new Path(Json.text(state, "checkpoints"), jobId)));
    if (!own.isEmpty()) {
      own.addAll(savepointsOf(state, jobId));
    }
    return newest(own);
  }

  static List<SavedState> savepointsOf(JsonNode state, String jobId) throws IOException {
    String prefix = "savepoint-" + jobId.substring(0, SHORT_JOB_ID) + "-";
    List<SavedState> all = under(new Path(Json.text(state, "savepoints")));
    all.removeIf(it -> !it.folder.getName().startsWith(prefix));
    return all;
  }

  /** Those in {@code root} and in its folders of jobs. Storage that does not answer throws. */
  static List<SavedState> under(Path root) throws IOException {
    List<SavedState> found = new ArrayList<>();
    for (Path child : folders(root)) {
      if (child.getName().matches("[0-9a-f]{32}")) {
        found.addAll(under(child));
      } else {
        at(child).ifPresent(found::add);
      }
    }
    return found;
  }

  /** Object storage keeps times to the second, so Flink's own numbering settles a tie. */
  public static Optional<SavedState> newest(List<SavedState> states) {
    return states.stream()
        .max(Comparator.<SavedState>comparingLong(state -> state.writtenMillis).thenComparingLong(SavedState::number));
  }

  private static List<Path> folders(Path parent) throws IOException {
    FileSystem storage = parent.getFileSystem();
    FileStatus[] entries;
    try {
      entries = storage.listStatus(parent);
    } catch (FileNotFoundException e) {
      return List.of();
    }
    // The local file system gives null both for a missing folder and for one that it cannot list.
    if (entries == null && storage.exists(parent)) {
      throw new IOException("cannot list " + parent);
    }
    List<Path> folders = new ArrayList<>();
    for (FileStatus entry : entries == null ? new FileStatus[0] : entries) {
      if (entry.isDir()) {
        folders.add(entry.getPath());
      }
    }
    return folders;
  }

  static Optional<SavedState> at(Path folder) throws IOException {
    try {
      FileStatus file = folder.getFileSystem().getFileStatus(new Path(folder, METADATA));
      return file.getLen() == 0 ? Optional.empty() : Optional.of(new SavedState(folder, file.getModificationTime()));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  public boolean isBefore(long checkpoint) {
    long number = number();
    return number >= 0 && number < checkpoint;
  }

  /** The checkpoint ID, which follows the file's magic number and version. */
  private long number() {
    try (DataInputStream in = new DataInputStream(folder.getFileSystem().open(new Path(folder, METADATA)))) {
      in.readInt();
      in.readInt();
      return in.readLong();
    } catch (FileNotFoundException e) {
      // A running job has replaced it with a newer one.
      return -1;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + folder, e);
    }
  }
}
