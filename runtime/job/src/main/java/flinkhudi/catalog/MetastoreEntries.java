package flinkhudi.catalog;

import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.hive.conf.HiveConf;
import org.apache.hadoop.hive.metastore.IMetaStoreClient;
import org.apache.hadoop.hive.ql.metadata.Hive;
import org.apache.hadoop.hive.ql.metadata.HiveException;
import org.apache.hudi.hive.util.IMetaStoreClientUtil;
import org.apache.thrift.TException;

/** A database of a Hive metastore. */
public final class MetastoreEntries implements Entries {
  private final HiveConf settings;
  private final String database;

  public MetastoreEntries(HiveConf settings, String database) {
    this.settings = settings;
    this.database = database;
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

  /** Hive keeps a client for each thread. */
  @Override
  public void close() {
    Hive.closeCurrent();
  }
}
