package flinkhudi.catalog;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hive.conf.HiveConf;
import org.apache.hadoop.hive.metastore.IMetaStoreClient;
import org.apache.hadoop.hive.metastore.api.Partition;
import org.apache.hadoop.hive.ql.metadata.Hive;
import org.apache.hadoop.hive.ql.metadata.HiveException;
import org.apache.hudi.hive.util.IMetaStoreClientUtil;
import org.apache.thrift.TException;

/** A database of a Hive metastore. */
public final class MetastoreEntries implements Entries {
  private final HiveConf settings;
  private final String database;

  private MetastoreEntries(HiveConf settings, String database) {
    this.settings = settings;
    this.database = database;
  }

  /** @param uris Empty for those in Hadoop's settings. */
  public static Entries at(String uris, Configuration hadoop, String database) {
    return new MetastoreEntries(settingsOf(uris, hadoop), database);
  }

  public static HiveConf settingsOf(String uris, Configuration hadoop) {
    HiveConf settings = new HiveConf();
    settings.addResource(hadoop);
    settings.set("hive.metastore.client.socket.timeout", "60s");
    if (!uris.isEmpty()) {
      settings.set("hive.metastore.uris", uris);
    }
    return settings;
  }

  @Override
  public Optional<String> locationOf(String table) throws HiveException, TException {
    IMetaStoreClient client = IMetaStoreClientUtil.getMSC(settings);
    return client.tableExists(database, table)
        ? Optional.of(Objects.toString(client.getTable(database, table).getSd().getLocation(), "")) : Optional.empty();
  }

  @Override
  public void drop(String table) throws HiveException, TException {
    IMetaStoreClientUtil.getMSC(settings).dropTable(database, table, false, true);
  }

  @Override
  public void dropPartitions(String table, Predicate<String> location) throws HiveException, TException {
    IMetaStoreClient client = IMetaStoreClientUtil.getMSC(settings);
    for (Partition partition : client.listPartitions(database, table, (short) -1)) {
      if (location.test(partition.getSd().getLocation())) {
        client.dropPartition(database, table, partition.getValues(), false);
      }
    }
  }

  /** Hive keeps a client for each thread. */
  @Override
  public void close() {
    Hive.closeCurrent();
  }
}
