package flinkhudi.table;

import flinkhudi.Errors;
import flinkhudi.Refusal;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hive.conf.HiveConf;
import org.apache.hadoop.hive.metastore.IMetaStoreClient;
import org.apache.hadoop.hive.ql.metadata.Hive;
import org.apache.hadoop.hive.ql.metadata.HiveException;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.hive.HiveSyncTool;
import org.apache.hudi.hive.util.IMetaStoreClientUtil;
import org.apache.hudi.sink.utils.HiveSyncContext;
import org.apache.thrift.TException;
import org.slf4j.LoggerFactory;

/**
 * A table's entries in the Hive metastore. If entries of that name point at another table, Hudi 0.14 would add its
 * partitions to that table, and 1.2 would take the entries over. So the job is refused, unless it is a copy of that
 * table.
 */
final class HiveName {
  private final Declaration declared;
  private final List<String> copies;
  private final String database;
  private final String table;

  HiveName(Declaration declared, List<String> copies) {
    this.declared = declared;
    this.copies = copies;
    database = declared.options().get(FlinkOptions.HIVE_SYNC_DB);
    table = declared.options().get(FlinkOptions.HIVE_SYNC_TABLE);
  }

  /** A metastore that is down stops no job: the next sync after it is back enters all that was missed. */
  void check() {
    try {
      superseded(IMetaStoreClientUtil.getMSC(settings()));
    } catch (Refusal e) {
      throw e;
    } catch (HiveException | TException | RuntimeException e) {
      LoggerFactory.getLogger(HiveName.class).warn("{} was not checked. {}", this, Errors.describe(e));
    } finally {
      Hive.closeCurrent();
    }
  }

  void sync(boolean again) {
    try {
      IMetaStoreClient client = IMetaStoreClientUtil.getMSC(settings());
      for (String name : superseded(client)) {
        client.dropTable(database, name, false, true);
      }
      Configuration options = new Configuration(declared.options());
      options.set(FlinkOptions.PATH, declared.path);
      try (HiveSyncTool tool = new HiveSyncTool(HiveSyncContext.buildSyncConfig(options), settings())) {
        tool.syncHoodieTable();
      }
    } catch (Refusal e) {
      if (!again) {
        throw e;
      }
    } catch (HiveException | TException e) {
      throw new IllegalStateException("the table is loaded, but " + this + " is not synced: " + Errors.describe(e), e);
    } finally {
      Hive.closeCurrent();
    }
  }

  /** The entries that point at a table which the job copies. Throws for one that points anywhere else. */
  private List<String> superseded(IMetaStoreClient client) throws TException {
    List<String> names = new ArrayList<>();
    for (String name : List.of(table, table + "_ro", table + "_rt")) {
      String location = client.tableExists(database, name) ? client.getTable(database, name).getSd().getLocation()
          : declared.path;
      if (copies.stream().anyMatch(path -> isSame(path, location)) && !isSame(declared.path, location)) {
        names.add(name);
      } else if (!isSame(declared.path, location)) {
        throw new Refusal("In the metastore, " + database + "." + name + " is the table at " + location + ", not at "
            + declared.path + ". Give this one another name in hiveSync, or drop that entry.");
      }
    }
    return names;
  }

  /** The metastore may spell the scheme otherwise, and adds the port of a name node. */
  private static boolean isSame(String path, String location) {
    if (location == null) {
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

  private HiveConf settings() {
    HiveConf settings = new HiveConf();
    settings.addResource(declared.hadoop);
    settings.set("hive.metastore.client.socket.timeout", "60s");
    String uris = declared.options().get(FlinkOptions.HIVE_SYNC_METASTORE_URIS);
    if (!uris.isEmpty()) {
      settings.set("hive.metastore.uris", uris);
    }
    return settings;
  }

  @Override
  public String toString() {
    return "The metastore's " + database + "." + table;
  }
}
