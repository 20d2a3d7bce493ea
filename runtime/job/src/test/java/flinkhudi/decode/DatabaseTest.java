package flinkhudi.decode;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** What a HudiDatabase asks of Debezium's JSON. */
class DatabaseTest {
  private static String created(String type, String decoding, String value, String schema) {
    String change = "{'op': 'c', 'after': {'v': " + value + "}}";
    String fields = "{'fields': [{'field': 'after', 'fields': [{'field': 'v', " + schema + "}]}]}";
    return Source.valueIn(new Source("debezium-json", "v " + type, "'decoding': {" + decoding + "}", "")
        .read(schema == null ? change : "{'schema': " + fields + ", 'payload': " + change + "}"));
  }

  private static String number(String type, String form, String value) {
    return created(type, "'numbers': {'v': " + form + "}", value, null);
  }

  @Test
  void numbersTakeTheirStatedForm() {
    assertEquals("18446744073709551615", number("DECIMAL(20, 0)", "'unsigned'", "-1"));
    assertEquals("1", number("INT", "'boolean'", "true"));
    assertEquals("04d2", number("STRING", "'hex'", "'BNI='"));
    assertEquals("2", number("INT", "'boolean'", "2"));
    assertEquals("12.34", number("STRING", "{'scale': 2}", "'BNI='"));
    assertEquals("1.234", number("STRING", "'variable-scale'", "{'scale': 3, 'value': 'BNI='}"));
  }

  @Test
  void aSchemaOverrulesTheStatedFormOfDecimals() {
    assertEquals("1234", created("DECIMAL(9, 0)", "'decimals': 'base64'", "'1234'", "'type': 'string'"));
  }

  @Test
  void undeclaredValuesAreRescuedAsTheyCame() {
    Source source = new Source("debezium-json", "id INT", "'decoding': {'omit': ['card']}", "", "rescued");

    assertEquals("+I(1, {\"a\":1.50,\"b\":[{\"c\":\"x\"}]})",
        source.read("{'op': 'c', 'after': {'id': 1, 'a': 1.50, 'CARD': '4111', 'none': null, 'b': [{'c': 'x'}]}}"));
    assertEquals("+I(2, null)", source.read("{'op': 'c', 'after': {'id': 2, 'card': '4111'}}"));
  }
}
