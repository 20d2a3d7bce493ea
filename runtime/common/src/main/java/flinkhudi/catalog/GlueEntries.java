package flinkhudi.catalog;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import software.amazon.awssdk.services.glue.GlueClient;
import software.amazon.awssdk.services.glue.model.EntityNotFoundException;
import software.amazon.awssdk.services.glue.model.StorageDescriptor;

/** A database of AWS Glue, in the pod's region and as its identity. */
public final class GlueEntries implements Entries {
  private final GlueClient client = GlueClient.create();
  private final String database;

  public GlueEntries(String database) {
    this.database = database;
  }

  @Override
  public Optional<String> locationOf(String table) {
    try {
      StorageDescriptor files =
          client.getTable(request -> request.databaseName(database).name(table)).table().storageDescriptor();
      return Optional.of(files == null ? "" : Objects.toString(files.location(), ""));
    } catch (EntityNotFoundException e) {
      return Optional.empty();
    }
  }

  @Override
  public void drop(String table) {
    client.deleteTable(request -> request.databaseName(database).name(table));
  }

  @Override
  public void dropPartitions(String table, Predicate<String> location) {
    client.getPartitionsPaginator(request -> request.databaseName(database).tableName(table).excludeColumnSchema(true))
        .stream().flatMap(page -> page.partitions().stream())
        .filter(partition -> location.test(partition.storageDescriptor().location())).collect(Collectors.toList())
        .forEach(partition -> client.deletePartition(
            request -> request.databaseName(database).tableName(table).partitionValues(partition.values())));
  }

  @Override
  public void close() {
    client.close();
  }
}
