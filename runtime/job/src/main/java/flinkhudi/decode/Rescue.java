package flinkhudi.decode;

import flinkhudi.Json;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.util.RawValue;
import org.apache.flink.table.data.GenericRowData;

/** The values of a message's rows that no column takes. */
final class Rescue {
  private final Set<String> omitted = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<GenericRowData, ObjectNode> kept = new IdentityHashMap<>();

  Rescue(List<String> omitted) {
    this.omitted.addAll(omitted);
  }

  boolean wants(String field) {
    return !omitted.contains(field);
  }

  void keep(GenericRowData row, String field, String json) {
    kept.computeIfAbsent(row, first -> Json.MAPPER.createObjectNode()).putRawValue(field, new RawValue(json));
  }

  /** A JSON object, or null if the row has no such value. */
  String of(GenericRowData row) {
    return !kept.isEmpty() && kept.containsKey(row) ? kept.get(row).toString() : null;
  }

  void clear() {
    if (!kept.isEmpty()) {
      kept.clear();
    }
  }
}
