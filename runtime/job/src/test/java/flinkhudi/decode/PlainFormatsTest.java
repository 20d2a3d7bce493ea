package flinkhudi.decode;

import static flinkhudi.decode.Source.value;
import static org.junit.jupiter.api.Assertions.assertEquals;

import flinkhudi.Json;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The formats json, csv and raw. */
class PlainFormatsTest {
  private static final String COLUMNS = "id INT, name STRING";

  private final Source json = new Source("json", COLUMNS, "", "");

  private static Source csv(String options) {
    return new Source("csv", COLUMNS, "", options);
  }

  private static String raw(String type, String options, byte[] message) {
    return Source.valueIn(new Source("raw", "v " + type, "", options).read(message));
  }

  @Test
  void readsAJsonObject() {
    assertEquals("+I(1, a)", json.read("{'name': 'a', 'other': {}, 'id': 1}"));
    assertEquals("+I(1, null)", json.read("{'id': 1}"));
    assertEquals("", json.read("null") + json.read(""));
    assertEquals("+I(1, null)", json.read("{'schema': {}, 'payload': {'id': 1}}"));
  }

  @Test
  void refusesJsonThatWouldLoseAValue() {
    assertEquals("The column \"id\" is missing, and the record has \"ID\", which differs in letter case",
        json.read("{'ID': 1, 'name': 'a'}"));
    assertEquals("The column \"id\" is in the record twice", json.read("{'id': 1, 'id': 2}"));
    assertEquals("The record goes on after its first row", json.read("{'id': 1} {'id': 2}"));
    assertEquals("The record is an array", json.read("[{'id': 1}]"));
    assertEquals("The record has none of the source's columns", json.read("{'after': {'id': 1}}"));
    assertEquals("The record is not valid json (JsonParseException)", json.read("{'id': s3cret}"));
    assertEquals("The column \"name\" is missing from the record",
        new Source("json", COLUMNS, "", "'fail-on-missing-field': 'true'").read("{'id': 1}"));
  }

  @Test
  void readsNestedValues() {
    assertEquals("[(1), null, (null)]", value("ARRAY<ROW<a INT>>", "[{'a': 1}, null, {}]"));
    assertEquals("{x=[], y=null}", value("MAP<STRING, ARRAY<INT>>", "{'x': [], 'y': null}"));
    assertEquals("holds NULL where it is declared NOT NULL", value("ARRAY<INT NOT NULL>", "[null]"));
    assertEquals("is declared MAP, and holds one key twice", value("MAP<STRING, INT>", "{'x': 1, 'x': 2}"));
    assertEquals("The column \"v.a\" is declared INT, and holds a fraction", value("ROW<a INT>", "{'a': 1.5}"));
  }

  @Test
  void readsCsv() {
    assertEquals("+I(1, a,b)", csv("").read("1,'a,b'"));
    assertEquals("+I(1, null)", csv("'field-delimiter': ';', 'null-literal': 'n/a'").read("1;n/a"));
    assertEquals("The column \"name\" is missing from the record", csv("").read("1"));
    assertEquals("The record goes on after its first row", csv("").read("1,a\n2,b"));
  }

  @Test
  void readsRawValues() {
    assertEquals("258", raw("INT", "", new byte[] {0, 0, 1, 2}));
    assertEquals("258", raw("SMALLINT", "'endianness': 'little-endian'", new byte[] {2, 1}));
    assertEquals("is declared INT, and holds 1 bytes in place of 4", raw("INT", "", new byte[] {1}));
    assertEquals("holds bytes that are not UTF-8 text", raw("STRING", "", new byte[] {-23}));
    assertEquals("é", raw("STRING", "'charset': 'ISO-8859-1'", new byte[] {-23}));
    assertEquals("null", raw("STRING", "", null));
  }

  @Test
  void takesThePlaceOfATablesFormatsWithTheirOptions() {
    Map<String, String> options = ExactFormatFactory.replacing(Map.of("connector", "upsert-kafka",
        "key.format", "protobuf", "value.format", "csv", "value.csv.null-literal", "-"), Json.parse("{}"));
    assertEquals(Map.of("connector", "upsert-kafka", "key.format", "protobuf", "value.format", "flink-hudi",
        "value.flink-hudi.settings",
        "{'format':'csv','side':'value.','upsert':true,'source':{},'options':{'null-literal':'-'}}".replace('\'', '"')),
        options);
  }
}
