package flinkhudi.decode;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The JSON of Debezium, Canal, Maxwell and GoldenGate. */
class ChangeFormatsTest {
  private static final String BY_KEY = "'key': ['id'], 'appliedByKey': true";
  private static final String A = "{'id': 1, 'name': 'a'}";
  private static final String B = "{'id': 1, 'name': 'b'}";
  private static final String TOAST = "{'id': 1, 'name': '__debezium_unavailable_value'}";
  private static final String POSTGRES = "'source': {'connector': 'postgresql'}";

  private static String read(String format, String terms, String fields, String... metadata) {
    return new Source(format + "-json", "id INT, name STRING", terms, "", metadata).read("{" + fields + "}");
  }

  private static String debeziumValue(String type, String json, String connector) {
    return Source.valueIn(new Source("debezium-json", "v " + type, "", "")
        .read("{'op': 'c', 'after': {'v': " + json + "}, 'source': {'connector': '" + connector + "'}}"));
  }

  @Test
  void readsDebeziumsChanges() {
    assertEquals("+I(1, a)", read("debezium", "", "'op': 'r', 'after': " + A));
    assertEquals("-U(1, a) +U(1, b)", read("debezium", "", "'op': 'u', 'before': " + A + ", 'after': " + B));
    assertEquals("-D(1, a)", read("debezium", "", "'schema': {}, 'payload': {'op': 'd', 'before': " + A + "}"));
    assertEquals("", read("debezium", "", "'schema': null, 'payload': null") + read("debezium", "", "'op': 'm'"));
    assertEquals("The record is a change without its row", read("debezium", "", "'op': 'c'"));
    assertEquals("The record has no \"op\" that names a known change",
        read("debezium", "", "'op': 'x', 'after': " + A));
    assertEquals("+I(1, a, 1970-01-01T00:00:01)",
        read("debezium", "", "'op': 'c', 'ts_ms': 1000, 'after': " + A, "ingestion-timestamp"));
  }

  @Test
  void readsEachRecordAsIfItWereTheFirst() {
    String cents = "{'fields': [{'field': 'after', 'fields': [{'field': 'v', 'name': 'decimal', 'parameters': "
        + "{'scale': 2}}]}]}";
    String payload = "{'op':'c','after':{'v':'AQ=='},'source':{'file':'a.1','pos':7}}";
    List<String> messages = Stream.of(cents, cents.replace('2', '1'), "{}")
        .flatMap(schema -> Stream.of(",'payload':" + payload + "}", ",'payload':null}", ",'payload':" + payload,
            ",'payload':" + payload + ",'schema':{}}", ",'payload':" + payload + ",}", ",'op':'m'}",
            ",'payload':{'source':{'pos':8},'after':{'id':2,'\\ud800':1,'':2,'v':1.5},'op':'c'}}",
            ",'payload':{'op':'c','after':{'v':1,'v':2}}}", ",'payload':{'op':'c','after':{'v':1,'id':3}}}")
            .map(rest -> "{'schema':" + schema + rest))
        .collect(Collectors.toList());
    Supplier<Source> source =
        () -> new Source("debezium-json", "id INT, v DECIMAL(5, 2)", "", "", "source.position", "schema");
    assertTrue(source.get().read(messages.get(0)).startsWith("+I(null, 0.01, 000000-000000010000000000000007-s"));
    for (String earlier : messages) {
      Source used = source.get();
      for (String message : messages) {
        used.read(earlier);
        assertEquals(source.get().read(message), used.read(message), message + " after " + earlier);
      }
    }
  }

  @Test
  void needsTheOldRowUnlessTheJobGoesByKey() {
    assertEquals("The record is an update without the old row, which this job needs (stops)",
        read("debezium", "", "'op': 'u', 'after': " + B));
    assertEquals("+U(1, b)", read("debezium", BY_KEY, "'op': 'u', 'after': " + B));
    assertEquals("The record is a delete with only the key of its row, and this job needs the whole row (stops)",
        read("debezium", "'key': ['id']", POSTGRES + ", 'op': 'd', 'before': {'id': 1, 'name': ''}"));
    assertEquals("-D(1, null)", read("debezium", BY_KEY, POSTGRES + ", 'op': 'd', 'before': {'id': 1, 'name': ''}"));
  }

  @Test
  void stopsAtATruncateUnlessToldToIgnoreIt() {
    assertEquals("The record empties the database's table, and does not say which rows that had (stops)",
        read("debezium", "", "'op': 't'"));
    assertEquals("", read("debezium", "'decoding': {'truncates': 'ignore'}", "'op': 't'"));
  }

  @Test
  void neverStoresThePlaceholderOfALargeValue() {
    assertEquals("-U(1, a) +U(1, a)", read("debezium", "", "'op': 'u', 'before': " + A + ", 'after': " + TOAST));
    assertEquals("The column \"name\" holds Debezium's placeholder for an unchanged TOAST value, not the value (stops)",
        read("debezium", BY_KEY, "'op': 'u', 'after': " + TOAST));
  }

  @Test
  void readsDebeziumsEncodingsByTheDeclaredType() {
    assertEquals("123.45", debeziumValue("DECIMAL(5, 2)", "'MDk='", "mysql"));
    assertEquals("0.10", debeziumValue("DECIMAL(5, 2)", "{'scale': 1, 'value': 'AQ=='}", "postgresql"));
    assertEquals("holds text that reads both as a number and as Debezium's base64 (stops)",
        debeziumValue("DECIMAL(9, 2)", "'1234'", "mysql"));
    assertEquals("19782", debeziumValue("DATE", "19782", "mysql"));
    assertEquals("2023-11-14T22:13:20.123456", debeziumValue("TIMESTAMP(6)", "1700000000123456", "mysql"));
    assertEquals("is declared TIMESTAMP(6), and holds a number that may be in a coarser unit (stops)",
        debeziumValue("TIMESTAMP(6)", "1700000000123", "mysql"));
    assertEquals("5000", debeziumValue("TIME(3)", "5000000", "mysql"));
    assertEquals("holds a time of day that could be in milliseconds or microseconds (stops)",
        debeziumValue("TIME(3)", "5000000", "postgresql"));
  }

  @Test
  void readsCanal() {
    assertEquals("+I(1, null) +I(2, null)", read("canal", "", "'type': 'INSERT', 'data': [{'id': '1'}, {'id': '2'}]"));
    assertEquals("-U(1, null) +U(1, b)",
        read("canal", "", "'type': 'UPDATE', 'data': [" + B + "], 'old': [{'name': null}]"));
    assertEquals("-D(1, a, t)", read("canal", "", "'type': 'DELETE', 'table': 't', 'data': [" + A + "]", "table"));
    assertEquals("", read("canal", "", "'type': 'ALTER', 'isDdl': true"));
    assertEquals("The column \"id\" is declared INT, and holds a fraction",
        read("canal", "", "'type': 'INSERT', 'data': [{'id': '1'}, {'id': '1.5'}]"));
  }

  @Test
  void readsMaxwell() {
    assertEquals("+I(1, a)", read("maxwell", "", "'type': 'bootstrap-insert', 'data': " + A));
    assertEquals("-U(1, a) +U(1, b)", read("maxwell", "", "'type': 'update', 'data': " + B + ", 'old': {'name': 'a'}"));
    assertEquals("-D(1, a, 1970-01-01T00:00:02)",
        read("maxwell", "", "'type': 'delete', 'ts': 2, 'data': " + A, "ingestion-timestamp"));
    assertEquals("", read("maxwell", "", "'type': 'table-alter'"));
    assertEquals("The record has no \"type\" that names a known change", read("maxwell", "", "'data': " + A));
  }

  @Test
  void readsGoldenGate() {
    assertEquals("+I(1, a, [id])",
        read("ogg", "", "'op_type': 'I', 'primary_keys': ['id'], 'after': " + A, "primary-keys"));
    assertEquals("-U(1, a) +U(2, a)", read("ogg", "", "'op_type': 'U', 'before': " + A + ", 'after': {'id': 2}"));
    assertEquals("-D(1, a)", read("ogg", "", "'op_type': 'D', 'before': " + A));
  }

  @Test
  void followsEachMessagesOwnSchema() {
    Source source = new Source("debezium-json", "v DECIMAL(9, 3)", "", "");
    String message = "{'payload': {'op': 'c', 'after': {'v': 'MDk='}}, 'schema': {'fields': [{'field': 'after',"
        + " 'fields': [{'field': 'v', 'name': 'org.apache.kafka.connect.data.Decimal',"
        + " 'parameters': {'scale': %d}}]}]}}";
    assertEquals(List.of("+I(123.450)", "+I(123.450)", "+I(1234.500)"),
        Stream.of(2, 2, 1).map(scale -> source.read(String.format(message, scale))).collect(Collectors.toList()));
  }
}
