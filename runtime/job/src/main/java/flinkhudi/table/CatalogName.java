package flinkhudi.table;

import static flinkhudi.catalog.Entries.isSame;

import flinkhudi.Errors;
import flinkhudi.Refusal;
import flinkhudi.catalog.Entries;
import flinkhudi.catalog.GlueEntries;
import flinkhudi.catalog.GlueSync;
import flinkhudi.catalog.MetastoreEntries;
import flinkhudi.catalog.StreamingSync;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.flink.configuration.Configuration;
import org.apache.hadoop.hive.conf.HiveConf;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.hive.HiveSyncTool;
import org.apache.hudi.sink.utils.HiveSyncContext;
import org.slf4j.LoggerFactory;

/**
 * A table's entries in the Hive metastore or in Glue. If entries of that name point at another table, Hudi 0.14 would
 * add its partitions to that table, and 1.2 would take the entries over. So the job is refused, unless it is a copy of
 * that table.
 */
final class CatalogName {
  private final Declaration declared;
  private final List<String> copies;
  private final String database;
  private final String table;
  private final boolean isInGlue;

  CatalogName(Declaration declared, List<String> copies) {
    this.declared = declared;
    this.copies = copies;
    database = declared.options().get(FlinkOptions.HIVE_SYNC_DB);
    table = declared.options().get(FlinkOptions.HIVE_SYNC_TABLE);
    isInGlue = StreamingSync.isToGlue(declared.options());
  }

  /** A catalog that is down stops no job: the next sync after it is back enters all that was missed. */
  void check() {
    try (Entries entries = open()) {
      superseded(entries);
    } catch (Refusal e) {
      throw e;
    } catch (Exception e) {
      LoggerFactory.getLogger(CatalogName.class).warn("{} was not checked. {}", this, Errors.describe(e));
    }
  }

  void sync(boolean again) {
    try (Entries entries = open()) {
      for (String name : superseded(entries)) {
        entries.drop(name);
      }
      Configuration options = new Configuration(declared.options());
      options.set(FlinkOptions.PATH, declared.path);
      Properties sync = HiveSyncContext.buildSyncConfig(options);
      HiveConf settings = MetastoreEntries.settingsOf(uris(), declared.hadoop);
      try (HiveSyncTool tool = isInGlue ? new GlueSync(sync, settings) : new HiveSyncTool(sync, settings)) {
        tool.syncHoodieTable();
      }
    } catch (Refusal e) {
      if (!again) {
        throw e;
      }
    } catch (Exception e) {
      throw new IllegalStateException("the table is loaded, but " + this + " is not synced: " + Errors.describe(e), e);
    }
  }

  private Entries open() {
    return isInGlue ? new GlueEntries(database) : MetastoreEntries.at(uris(), declared.hadoop, database);
  }

  /** The entries that point at a table which the job copies. Throws for one that points anywhere else. */
  private List<String> superseded(Entries entries) throws Exception {
    List<String> names = new ArrayList<>();
    for (String name : Entries.namesOf(table)) {
      String location = entries.locationOf(name).orElse(declared.path);
      if (copies.stream().anyMatch(path -> isSame(path, location)) && !isSame(declared.path, location)) {
        names.add(name);
      } else if (!isSame(declared.path, location)) {
        throw new Refusal("In " + catalog() + ", " + database + "." + name + " is the table at " + location
            + ", not at " + declared.path + ". Give this one another name in hiveSync, or drop that entry.");
      }
    }
    return names;
  }

  private String catalog() {
    return isInGlue ? "Glue" : "the metastore";
  }

  private String uris() {
    return declared.options().get(FlinkOptions.HIVE_SYNC_METASTORE_URIS);
  }

  @Override
  public String toString() {
    return database + "." + table + " in " + catalog();
  }
}
