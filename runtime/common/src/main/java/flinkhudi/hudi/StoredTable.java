package flinkhudi.hudi;

import flinkhudi.Refusal;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.common.table.HoodieTableVersion;

/** A table's hoodie.properties, read without Hudi, which cannot open a table of a later version to say so. */
public final class StoredTable {
  private final Properties properties = new Properties();

  private StoredTable(InputStream in) throws IOException {
    properties.load(in);
  }

  /** Returns null if the storage answers and has no table there. Any other answer throws. */
  public static StoredTable read(String path, Configuration hadoop) throws IOException {
    Path folder = new Path(path, ".hoodie");
    FileSystem storage = folder.getFileSystem(hadoop);
    // Listed first: a table that is created after this is simply not there yet.
    List<FileStatus> entries;
    try {
      entries = List.of(storage.listStatus(folder));
    } catch (FileNotFoundException e) {
      return null;
    }
    // While a writer replaces the file, only the backup is whole.
    for (String name : List.of("hoodie.properties", "hoodie.properties.backup", "hoodie.properties")) {
      try (InputStream in = storage.open(new Path(folder, name))) {
        StoredTable table = new StoredTable(in);
        if (table.get("hoodie.table.version") != null) {
          return table;
        }
      } catch (FileNotFoundException e) {
        continue;
      }
    }
    if (hasInstants(storage, entries)) {
      throw new Refusal(folder + " has a timeline but no readable hoodie.properties. Restore that file.");
    }
    return null;
  }

  private static boolean hasInstants(FileSystem storage, List<FileStatus> entries) throws IOException {
    for (FileStatus entry : entries) {
      String name = entry.getPath().getName();
      if (Character.isDigit(name.charAt(0))
          || "timeline".equals(name) && hasInstants(storage, List.of(storage.listStatus(entry.getPath())))) {
        return true;
      }
    }
    return false;
  }

  /** The property's value, or null. */
  public String get(String key) {
    return properties.getProperty(key);
  }

  /** A copy of every property. */
  public Properties all() {
    return (Properties) properties.clone();
  }

  /** Whether Hudi keeps its file listings and indexes in .hoodie/metadata. */
  public boolean hasMetadataTable() {
    return !properties.getProperty("hoodie.table.metadata.partitions", "").isEmpty();
  }

  /** The folder of the active timeline, within the table. It moved with table version 8. */
  public String timelineFolder() {
    return Integer.parseInt(get("hoodie.table.version").strip()) < 8 ? ".hoodie" : ".hoodie/timeline";
  }

  /** The table version that this Hudi writes under these options. */
  public static int versionWritten(Map<String, String> options) {
    String stated = HudiRelease.HUDI.writesOlderTableVersions() ? options.get("hoodie.write.table.version") : null;
    return stated == null ? HoodieTableVersion.current().versionCode() : Integer.parseInt(stated);
  }
}
