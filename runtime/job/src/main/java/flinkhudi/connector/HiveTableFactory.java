package flinkhudi.connector;

import flinkhudi.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.catalog.Catalog;
import org.apache.flink.table.catalog.CatalogTable;
import org.apache.flink.table.catalog.ObjectIdentifier;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.catalog.exceptions.TableNotExistException;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.factories.DynamicTableSinkFactory;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.factories.Factory;
import org.apache.flink.table.factories.FactoryUtil;

/** Lets DDL name a Hive table. Flink's own connector has no identifier, and is reached only through a catalog. */
public final class HiveTableFactory implements ForwardingFactory, DynamicTableSourceFactory, DynamicTableSinkFactory {
  @Override
  public String factoryIdentifier() {
    return "flink-hudi-hive";
  }

  @Override
  public DynamicTableSource createDynamicTableSource(Context context) {
    return open(context, (factory, inner) -> ((DynamicTableSourceFactory) factory).createDynamicTableSource(inner));
  }

  @Override
  public DynamicTableSink createDynamicTableSink(Context context) {
    return open(context, (factory, inner) -> ((DynamicTableSinkFactory) factory).createDynamicTableSink(inner));
  }

  private static <T> T open(Context context, BiFunction<Factory, Context, T> create) {
    Map<String, String> own = new HashMap<>(context.getCatalogTable().getOptions());
    own.remove("connector");
    ObjectIdentifier name = ObjectIdentifier.of("hive", own.remove("database-name"), own.remove("table-name"));
    Map<String, String> metastore =
        Map.of("type", "hive", "hive-conf-dir", settingsFolder(own.remove("hive_sync.metastore.uris")));
    Catalog catalog =
        FactoryUtil.createCatalog("hive", metastore, context.getConfiguration(), context.getClassLoader());
    catalog.open();
    try {
      CatalogTable stored = (CatalogTable) catalog.getTable(name.toObjectPath());
      ResolvedSchema schema = context.getCatalogTable().getResolvedSchema();
      requireSameColumns(name, stored, context.getCatalogTable());
      Map<String, String> options = new HashMap<>(stored.getOptions());
      options.putAll(own);
      return create.apply(catalog.getFactory().orElseThrow(), new FactoryUtil.DefaultDynamicTableContext(name,
          new ResolvedCatalogTable(stored.copy(options), schema), Map.of(), context.getConfiguration(),
          context.getClassLoader(), false));
    } catch (TableNotExistException e) {
      throw new Refusal("The metastore has no table " + name.toObjectPath() + ". Create it there first.");
    } finally {
      catalog.close();
    }
  }

  /** The connector goes by position. */
  private static void requireSameColumns(ObjectIdentifier name, CatalogTable stored, ResolvedCatalogTable declared) {
    List<String> columns = stored.getUnresolvedSchema().getColumns().stream()
        .map(Schema.UnresolvedColumn::getName).collect(Collectors.toList());
    if (!columns.equals(declared.getResolvedSchema().getColumnNames())
        || !stored.getPartitionKeys().equals(declared.getPartitionKeys())) {
      throw new Refusal("The Hive table " + name.toObjectPath() + " has the columns " + columns
          + ", and is partitioned by " + stored.getPartitionKeys() + ". Declare exactly those.");
    }
  }

  /** The catalog takes the metastore's address from a file only. */
  private static String settingsFolder(String uris) {
    String value = uris.replace("&", "&amp;").replace("<", "&lt;");
    try {
      Path folder = Files.createTempDirectory("hive");
      Files.writeString(folder.resolve("hive-site.xml"), "<configuration><property><name>hive.metastore.uris</name>"
          + "<value>" + value + "</value></property></configuration>");
      return folder.toUri().toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
