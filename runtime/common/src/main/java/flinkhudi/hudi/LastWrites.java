package flinkhudi.hudi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The end of a table's timeline, read from its files' names, which works on either Hudi and either engine. */
public final class LastWrites {
  /** The plans of maintenance's own replacing commits hold this key. They bring no row, so they are no writes. */
  public static final String MAINTENANCE = "flink-hudi.maintenance";

  /**
   * Hudi 1.x adds the time of completion to the name. A finished compaction is also a ".commit", and is left out below.
   */
  private static final Pattern WRITE =
      Pattern.compile("(\\d+)(?:_\\d+)?\\.(?:delta|replace)?commit(\\.requested)?");

  private final FileSystem storage;
  private final Path hoodie;
  private final List<String> begun = new ArrayList<>();
  private String committed = "";

  public LastWrites(String path, Configuration hadoop) throws IOException {
    hoodie = new Path(path, ".hoodie");
    storage = hoodie.getFileSystem(hadoop);
    List<String> files = names(hoodie);
    files.addAll(names(new Path(hoodie, "timeline")));
    for (String file : files) {
      Matcher write = WRITE.matcher(file);
      if (!write.matches() || isService(write.group(1), files)) {
        continue;
      }
      if (write.group(2) != null) {
        begun.add(write.group(1));
      } else if (write.group(1).compareTo(committed) > 0) {
        committed = write.group(1);
      }
    }
  }

  private boolean isService(String time, List<String> files) throws IOException {
    if (!files.contains(time + ".replacecommit.requested")) {
      return files.contains(time + ".compaction.requested") || files.contains(time + ".clustering.requested");
    }
    try (InputStream plan = storage.open(new Path(hoodie, time + ".replacecommit.requested"))) {
      return new String(plan.readAllBytes(), UTF_8).contains(MAINTENANCE);
    } catch (FileNotFoundException e) {
      // It is in the folder of a newer timeline, where a clustering has another name.
      return false;
    }
  }

  /** The time of the last committed write. Empty if there is none. */
  public String committed() {
    return committed;
  }

  /** The times of later writes that have rows in storage. A writer commits in order, so it gave up any earlier one. */
  public List<String> unfinished() throws IOException {
    List<String> found = new ArrayList<>();
    for (String time : begun) {
      // Hudi puts a marker there before it writes a file.
      if (time.compareTo(committed) > 0 && !names(new Path(hoodie, ".temp/" + time)).isEmpty()) {
        found.add(time);
      }
    }
    found.sort(null);
    return found;
  }

  private List<String> names(Path folder) throws IOException {
    List<String> names = new ArrayList<>();
    try {
      for (FileStatus entry : storage.listStatus(folder)) {
        names.add(entry.getPath().getName());
      }
      return names;
    } catch (FileNotFoundException e) {
      return names;
    }
  }
}
