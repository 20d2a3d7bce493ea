package flinkhudi.planner;

import org.apache.flink.table.catalog.CatalogDatabase;
import org.apache.flink.table.catalog.GenericInMemoryCatalog;

/** Takes the place of a catalog that lives elsewhere. Every database exists, and holds what the script puts there. */
final class StandInCatalog extends GenericInMemoryCatalog {
  StandInCatalog(String name) {
    super(name, "default");
  }

  @Override
  public boolean databaseExists(String name) {
    return true;
  }

  @Override
  public void createDatabase(String name, CatalogDatabase database, boolean ignoreIfExists) {
  }

  @Override
  public void alterDatabase(String name, CatalogDatabase database, boolean ignoreIfNotExists) {
  }

  @Override
  public void dropDatabase(String name, boolean ignoreIfNotExists, boolean cascade) {
  }

  /** So that a table may leave its connector to the catalog. */
  @Override
  public boolean supportsManagedTable() {
    return false;
  }
}
