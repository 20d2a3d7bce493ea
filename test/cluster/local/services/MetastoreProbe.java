import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.hadoop.hive.metastore.api.Database;
import org.apache.hadoop.hive.metastore.api.FieldSchema;
import org.apache.hadoop.hive.metastore.api.SerDeInfo;
import org.apache.hadoop.hive.metastore.api.StorageDescriptor;
import org.apache.hadoop.hive.metastore.api.Table;
import org.apache.hadoop.hive.metastore.api.ThriftHiveMetastore;
import org.apache.thrift.protocol.TBinaryProtocol;
import org.apache.thrift.transport.TSocket;

/**
 * {@code MetastoreProbe <host> <port> <database> [<table> <location>]} prints the database's tables as JSON, after
 * creating the database with that table.
 */
public final class MetastoreProbe {
  private MetastoreProbe() {}

  public static void main(String[] args) throws Exception {
    try (TSocket socket = new TSocket(args[0], Integer.parseInt(args[1]))) {
      socket.open();
      ThriftHiveMetastore.Client client = new ThriftHiveMetastore.Client(new TBinaryProtocol(socket));
      if (args.length > 3) {
        client.create_database(new Database(args[2], null, null, Map.of()));
        client.create_table(textTable(args[2], args[3], args[4]));
      }
      Map<String, Object> tables = new TreeMap<>();
      for (String name : client.get_all_tables(args[2])) {
        Table table = client.get_table(args[2], name);
        List<String> columns = table.getSd().getCols().stream().filter(it -> !it.getName().startsWith("_hoodie"))
            .map(it -> it.getName() + " " + it.getType()).collect(Collectors.toList());
        Map<String, String> partitions = new TreeMap<>();
        client.get_partitions(args[2], name, (short) -1)
            .forEach(it -> partitions.put(String.join("/", it.getValues()), it.getSd().getLocation()));
        tables.put(name, Map.of("location", table.getSd().getLocation(), "columns", columns, "partitions", partitions,
            "inputFormat", table.getSd().getInputFormat()));
      }
      System.out.println(new ObjectMapper().writeValueAsString(tables));
    }
  }

  private static Table textTable(String database, String name, String location) {
    StorageDescriptor files = new StorageDescriptor(
        List.of(new FieldSchema("id", "bigint", null), new FieldSchema("status", "string", null)), location,
        "org.apache.hadoop.mapred.TextInputFormat", "org.apache.hadoop.hive.ql.io.HiveIgnoreKeyTextOutputFormat", false, -1,
        new SerDeInfo(name, "org.apache.hadoop.hive.serde2.lazy.LazySimpleSerDe", Map.of()), List.of(), List.of(), Map.of());
    return new Table(name, database, "lake", 0, 0, 0, files, List.of(new FieldSchema("dt", "string", null)),
        Map.of("EXTERNAL", "TRUE"), null, null, "EXTERNAL_TABLE");
  }
}
