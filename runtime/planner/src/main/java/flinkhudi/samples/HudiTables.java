package flinkhudi.samples;

import flinkhudi.Gaps;
import flinkhudi.Json;
import flinkhudi.table.Declaration;
import flinkhudi.table.Snapshot;
import flinkhudi.write.HudiSinks;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.regex.Pattern;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.types.logical.RowType;

/** A job's Hudi sinks, as real tables in a scratch folder. */
final class HudiTables {
  /** Options that name other systems. None of them changes a row. */
  private static final Pattern ELSEWHERE = Pattern.compile("(hadoop|hive_sync|hoodie\\.(metrics|write\\.lock"
      + "|write\\.commit\\.callback|datasource\\.(hive_|meta\\.)sync))\\..*");
  private static final Map<String, String> ON_ONE_MACHINE = Map.of(
      "hoodie.embed.timeline.server", "false",
      "hoodie.write.markers.type", "DIRECT",
      // Sorting changes no row, and needs classes that Flink's stock planner hides.
      "write.bulk_insert.sort_input", "false",
      "hoodie.write.lock.provider", "org.apache.hudi.client.transaction.lock.InProcessLockProvider");

  private final Path folder;

  HudiTables(Path folder) {
    this.folder = folder;
  }

  static boolean isOne(Map<String, String> options) {
    return options.containsKey(HudiSinks.SETTINGS);
  }

  Map<String, String> redirected(String name, Map<String, String> declared) {
    Map<String, String> options = new HashMap<>(declared);
    options.keySet().removeIf(key -> ELSEWHERE.matcher(key).matches() || key.endsWith(".tasks"));
    options.putAll(ON_ONE_MACHINE);
    options.put("path", pathOf(name));
    // The metadata table only finds files faster, unless it holds the index. Hudi 0.14 reads it by way of /tmp.
    if (!options.getOrDefault("index.type", "").endsWith("RECORD_LEVEL_INDEX")) {
      options.put("metadata.enabled", "false");
    }
    options.put("hoodie.memory.spillable.map.path", folder.toString());
    options.compute(HudiSinks.SETTINGS, (key, settings) ->
        ((ObjectNode) Json.parse(settings)).remove(List.of("copiedFrom")).toString());
    return options;
  }

  private String pathOf(String name) {
    return "file:" + folder.resolve(Gaps.hash(name)).toUri().getPath().replaceFirst("/$", "");
  }

  Rows read(TableEnvironment environment, String name, TimeZone zone) throws Exception {
    Declaration declared = new Declaration(environment, name);
    Configuration options = new Configuration(declared.options());
    options.setString("path", pathOf(name));
    ResolvedCatalogTable table = declared.table();
    RowType type = (RowType) table.getResolvedSchema().toPhysicalRowDataType().getLogicalType();
    Rows rows = new Rows(table, zone);
    new Snapshot(options, type, table.getPartitionKeys()).forEach(
        (row, file) -> rows.add(row, type));
    return rows;
  }
}
