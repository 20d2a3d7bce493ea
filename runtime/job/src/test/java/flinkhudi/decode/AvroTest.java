package flinkhudi.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.sun.net.httpserver.HttpServer;
import flinkhudi.Json;
import flinkhudi.Refusal;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Avro under a registry's schemas. The messages are spelled out: Avro writes an int n as the byte 2n. */
class AvroTest {
  private HttpServer registry;
  private int requests;

  @BeforeEach
  void startRegistry() throws IOException {
    registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    registry.start();
  }

  @AfterEach
  void stopRegistry() {
    registry.stop(0);
  }

  private static String record(String name, String fields) {
    return "{'type': 'record', 'name': '" + name + "', 'fields': [" + fields + "]}";
  }

  private Source source(String format, String columns, int id, String fields, String... metadata) {
    byte[] answer =
        Json.MAPPER.createObjectNode().put("schema", record("r", fields).replace('\'', '"')).toString().getBytes(UTF_8);
    registry.createContext("/schemas/ids/" + id, exchange -> {
      requests++;
      exchange.sendResponseHeaders(200, answer.length);
      exchange.getResponseBody().write(answer);
      exchange.close();
    });
    return new Source(format, columns, "", "'url': 'http://127.0.0.1:" + registry.getAddress().getPort() + "'",
        metadata);
  }

  @Test
  void debeziumsChangesHaveAPositionAndTheirUndeclaredValues() {
    String row = record("row", "{'name': 'id', 'type': 'int'}, {'name': 'more', 'type': ['null', 'bytes']}");
    String origin = record("origin", "{'name': 'ts_ms', 'type': 'long'}, {'name': 'lsn', 'type': ['null', 'long']}");
    Source source = source("debezium-avro-confluent", "id INT", 1, "{'name': 'after', 'type': " + row + "},"
        + " {'name': 'source', 'type': " + origin + "}, {'name': 'op', 'type': 'string'}",
        "rescued", "source.position");

    assertEquals("+I(1, {\"more\":\"Bw==\"}, 000000-000000000000000000000005-s-000000000003)",
        source.read(new byte[] {0, 0, 0, 0, 1, 2, 2, 2, 7, 6, 2, 10, 2, 'c'}));
  }

  private static byte[] message(int id, int... bytes) {
    ByteBuffer message = ByteBuffer.allocate(5 + bytes.length).put((byte) 0).putInt(id);
    IntStream.of(bytes).forEach(each -> message.put((byte) each));
    return message.array();
  }

  @Test
  void readsFieldsByNameAndAsksForASchemaOnce() {
    Source source = source("avro-confluent", "name STRING, id BIGINT, added INT", 1, "{'name': 'id', 'type': 'int'},"
        + " {'name': 'other', 'type': 'string'}, {'name': 'name', 'type': ['null', 'string']}");
    assertEquals("+I(a, 7, null)", source.read(message(1, 14, 2, 'x', 2, 2, 'a')));
    assertEquals("+I(null, -1, null)", source.read(message(1, 1, 0, 0)));
    assertEquals(1, requests);
  }

  @Test
  void takesScalesAndUnitsFromTheWritersSchema() {
    Source source = source("avro-confluent", "price DECIMAL(9, 3), seen TIMESTAMP(6), tags ARRAY<INT>", 1,
        "{'name': 'price', 'type': {'type': 'bytes', 'logicalType': 'decimal', 'precision': 5, 'scale': 2}},"
            + " {'name': 'seen', 'type': {'type': 'long', 'logicalType': 'timestamp-millis'}},"
            + " {'name': 'tags', 'type': {'type': 'array', 'items': 'int'}}");
    assertEquals("+I(123.450, 1970-01-01T00:00:00.005, [1, 2])",
        source.read(message(1, 4, 0x30, 0x39, 10, 4, 2, 4, 0)));
  }

  @Test
  void refusesAMessageThatIsNotOneRow() {
    Source source = source("avro-confluent", "name STRING", 1, "{'name': 'name', 'type': 'string'}");
    assertEquals("The record does not start with the id of a schema", source.read("{'name': 'a'}"));
    assertEquals("The record goes on after its first row", source.read(message(1, 2, 'a', 2, 'b')));
    assertEquals("The record is not valid avro-confluent (IOException)", source.read(message(1, 100, 'a')));
  }

  @Test
  void blamesNoRecordForTheRegistry() {
    Source source = source("avro-confluent", "id INT", 1, "{'name': 'id', 'type': 'int'}");
    assertEquals("cannot get the schema 2 from the schema registry: IOException: 127.0.0.1 answered with HTTP 404",
        assertThrows(Refusal.class, () -> source.read(message(2, 0))).getMessage());
  }

  @Test
  void readsDebeziumsEnvelope() {
    Source source = source("debezium-avro-confluent", "id INT", 1,
        "{'name': 'before', 'type': ['null', " + record("row", "{'name': 'id', 'type': 'int'}") + "]},"
            + " {'name': 'after', 'type': ['null', 'row']}, {'name': 'op', 'type': 'string'}");
    assertEquals("-U(1) +U(2)", source.read(message(1, 2, 2, 2, 4, 2, 'u')));
    assertEquals("-D(1)", source.read(message(1, 2, 2, 0, 2, 'd')));
  }
}
