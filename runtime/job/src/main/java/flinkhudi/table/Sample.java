package flinkhudi.table;

import static flinkhudi.hudi.HudiCalls.call;
import static flinkhudi.hudi.HudiRelease.HUDI;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hudi.common.model.FileSlice;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieTimeline;
import org.apache.hudi.common.table.view.HoodieTableFileSystemView;

/**
 * The file groups of a few partitions, and the first rows of a few of those groups. Hudi's own view picks the files,
 * so those of a failed write, and those that an overwrite or a rescaling has replaced, are left out.
 */
final class Sample {
  private static final int MAX_FOLDERS = 200;
  private static final int MAX_ENTRIES_OF_FOLDER = 1000;
  private static final int MAX_PARTITIONS = 8;
  private static final int MAX_GROUPS_OF_PARTITION = 8;
  private static final int MAX_GROUPS = 16;
  private static final int MAX_FILES_OF_GROUP = 4;

  final List<String> fileIds = new ArrayList<>();
  final List<StoredRow> rows = new ArrayList<>();

  private final FileSystem storage;
  private final HoodieTimeline commits;
  private final String keyField;
  private int partitions;
  private int groups;

  private Sample(FileSystem storage, HoodieTimeline commits, String keyField) {
    this.storage = storage;
    this.commits = commits;
    this.keyField = keyField;
  }

  /** The table must have a commit. */
  static Sample of(Declaration declared, HoodieTableMetaClient table) throws IOException {
    Path root = new Path(declared.path);
    String keyField = declared.key().isEmpty() ? "" : declared.key().get(0);
    Sample sample =
        new Sample(root.getFileSystem(declared.hadoop), table.getCommitsTimeline().filterCompletedInstants(), keyField);
    HoodieTimeline visible = table.getCommitsAndCompactionTimeline().filterCompletedAndCompactionInstants();
    HoodieTableFileSystemView view = HUDI.listedFilesOf(table, visible, declared.hadoop);
    try {
      sample.walk(root, view, HUDI.timeOf(visible.lastInstant().get()));
    } finally {
      view.close();
    }
    return sample;
  }

  /** Depth first, and the last names first, which in a table partitioned by time are the ones still written to. */
  private void walk(Path root, HoodieTableFileSystemView view, String lastInstant) throws IOException {
    Deque<String> folders = new ArrayDeque<>(List.of(""));
    for (int listed = 0; listed < MAX_FOLDERS && partitions < MAX_PARTITIONS && !folders.isEmpty(); listed++) {
      String folder = folders.pop();
      boolean hasData = false;
      for (FileStatus entry : list(folder.isEmpty() ? root : new Path(root + "/" + folder))) {
        String name = entry.getPath().getName();
        if (entry.isDirectory() && !".hoodie".equals(name)) {
          folders.push(folder.isEmpty() ? name : folder + "/" + name);
        }
        hasData |= entry.isFile() && (name.contains(".log.") || name.endsWith(".parquet"));
      }
      if (hasData) {
        add(view.getLatestMergedFileSlicesBeforeOrOn(folder, lastInstant).collect(Collectors.toList()));
      }
    }
  }

  private List<FileStatus> list(Path folder) throws IOException {
    List<FileStatus> entries = new ArrayList<>();
    try {
      RemoteIterator<FileStatus> listing = storage.listStatusIterator(folder);
      while (entries.size() < MAX_ENTRIES_OF_FOLDER && listing.hasNext()) {
        entries.add(listing.next());
      }
    } catch (FileNotFoundException e) {
      return List.of();
    }
    entries.sort(Comparator.comparing(entry -> entry.getPath().getName()));
    return entries;
  }

  private void add(List<FileSlice> slices) throws IOException {
    slices.removeIf(FileSlice::isEmpty);
    partitions += slices.isEmpty() ? 0 : 1;
    slices.forEach(slice -> fileIds.add(slice.getFileId()));
    for (FileSlice slice : slices.subList(0, Math.min(slices.size(), MAX_GROUPS_OF_PARTITION))) {
      if (groups < MAX_GROUPS) {
        List<StoredRow> found = firstRows(slice);
        rows.addAll(found);
        groups += found.isEmpty() ? 0 : 1;
      }
    }
  }

  private List<StoredRow> firstRows(FileSlice slice) throws IOException {
    List<String> files = new ArrayList<>();
    slice.getBaseFile().ifPresent(base -> files.add(base.getPath()));
    slice.getLogFiles().limit(MAX_FILES_OF_GROUP).forEach(log -> files.add(call(log, "getPath").toString()));
    for (String file : files) {
      try {
        List<StoredRow> found = new DataFile(storage, new Path(file), slice.getFileId(), keyField).firstRows(commits);
        if (!found.isEmpty()) {
          return found;
        }
      } catch (FileNotFoundException e) {
        // Maintenance has cleaned it since the listing.
        continue;
      }
    }
    return List.of();
  }
}
