package flinkhudi.decode;

import flinkhudi.Json;
import java.util.List;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/** What decoding needs to know of a source and of the job that reads it. Each list has names of columns. */
final class SourceTerms {
  final Decoding decoding;
  /** The source's primary key. */
  final List<String> key;
  final List<String> notNull;
  /** The primary key, or else what the job copies into a table's key. */
  final List<String> identifying;
  /** What the job copies into a table's precombine column. */
  final List<String> ordering;
  /** Whether the job applies each change by its key, and so needs nothing else of the old row. */
  final boolean appliedByKey;
  /** Whether it may read more than one topic. */
  final boolean hasSeveralTopics;

  SourceTerms(JsonNode source) {
    decoding = new Decoding(source.path("decoding"));
    key = Json.textsOrNone(source, "key");
    notNull = Json.textsOrNone(source, "notNull");
    identifying = key.isEmpty() ? Json.textsOrNone(source, "identifying") : key;
    ordering = Json.textsOrNone(source, "ordering");
    appliedByKey = source.path("appliedByKey").asBoolean();
    hasSeveralTopics = source.path("severalTopics").asBoolean();
  }
}
