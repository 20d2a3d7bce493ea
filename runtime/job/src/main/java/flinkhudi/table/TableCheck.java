package flinkhudi.table;

import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.Refusal;
import flinkhudi.hudi.StoredTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.HoodieTableVersion;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.util.StreamerUtil;

/** Compares each declared table with what is stored, which no connector does before it writes. */
public final class TableCheck {
  private final TableEnvironment environment;
  private final JsonNode job;
  private final JsonNode tables;

  /** The job's statements must have been executed. */
  public TableCheck(TableEnvironment environment, JsonNode job) {
    this.environment = environment;
    this.job = job;
    tables = job.has("tables") ? Json.field(job, "tables", JsonNode::isArray, "a list") : job.path("tables");
  }

  /** Throws a Refusal for what differs. It only reads. */
  public void run() {
    compareHudiTables();
    for (CatalogName name : catalogNames()) {
      name.check();
    }
    job.path("databases").forEach(table -> DatabaseCheck.run(environment, table));
  }

  /**
   * Enters the tables that a batch job has loaded into the catalog.
   *
   * @param again Whether the run finished earlier, so that a name may have gone on to another table since.
   */
  public void sync(boolean again) {
    for (CatalogName name : catalogNames()) {
      name.sync(again);
    }
  }

  /** Only a job with such a table has Hive's jars. */
  private List<CatalogName> catalogNames() {
    List<CatalogName> names = new ArrayList<>();
    for (JsonNode entry : tables) {
      if (entry.path("synced").asBoolean()) {
        List<String> copies = job.has("load") ? Json.texts(job.get("load"), "copies") : List.of();
        names.add(new CatalogName(new Declaration(environment, Json.text(entry, "name")), copies));
      }
    }
    return names;
  }

  private void compareHudiTables() {
    List<String> refusals = new ArrayList<>();
    for (JsonNode entry : tables) {
      String name = Json.text(entry, "name");
      boolean allowUpgrade = Json.flag(entry, "allowUpgrade");
      try {
        Declaration declared = new Declaration(environment, name);
        Differences differences = compare(declared, allowUpgrade);
        if (!differences.isEmpty()) {
          refusals.add("The table " + name + " is not declared as it is stored at " + declared.path + ":\n"
              + differences);
        }
      } catch (IOException | RuntimeException e) {
        throw new IllegalStateException("cannot compare the table " + name + " with what is stored: "
            + Errors.describe(e), e);
      }
    }
    if (!refusals.isEmpty()) {
      throw new Refusal(String.join("\n", refusals) + "\nNothing was written, since that could lose or duplicate rows."
          + " Declare the table as it is stored, or give it a new `path` and backfill it.");
    }
  }

  private static Differences compare(Declaration declared, boolean allowUpgrade) throws IOException {
    Differences differences = new Differences();
    StoredTable stored = StoredTable.read(declared.path, declared.hadoop);
    if (stored == null) {
      return differences;
    }
    PropertyCheck properties = new PropertyCheck(declared, stored, differences);
    properties.run(allowUpgrade);
    if (properties.storedVersion() > HoodieTableVersion.current().versionCode()) {
      // This Hudi cannot open it.
      return differences;
    }
    HoodieTableMetaClient table = StreamerUtil.createMetaClient(declared.path, declared.hadoop);
    if (!table.getCommitsTimeline().filterCompletedInstants().empty()) {
      requireNoBulkLoad(declared);
      SchemaCheck.run(declared, table, differences);
      new FileCheck(declared, Sample.of(declared, table), differences).run(properties.hasSameKey());
    }
    return differences;
  }

  private static void requireNoBulkLoad(Declaration declared) {
    if ("bulk_insert".equalsIgnoreCase(declared.options().get(FlinkOptions.OPERATION)) && !declared.key().isEmpty()) {
      throw new Refusal(declared.path + " has commits, and a bulk load looks for no stored key, so it would duplicate"
          + " rows. Remove bulkLoad, so that the job upserts, or give the table a new path.");
    }
  }
}
