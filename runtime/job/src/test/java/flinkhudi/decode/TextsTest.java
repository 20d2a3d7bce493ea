package flinkhudi.decode;

import static flinkhudi.decode.Source.value;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** Strings, bytes and booleans. */
class TextsTest {
  @Test
  void keepsOtherValuesInAStringAsTheyWereWritten() {
    assertEquals("1.10", value("STRING", "1.10"));
    assertEquals("false", value("STRING", "false"));
    assertEquals("{\"a\":[1.0e2,null]}", value("STRING", "{'a': [1.0e2, null]}"));
  }

  @Test
  void refusesHalfACharacter() {
    assertEquals("\ud83d\ude00", value("STRING", "'\\ud83d\\ude00'"));
    assertEquals("holds half of a surrogate pair, which is no character", value("STRING", "'\\ud83d'"));
  }

  @Test
  void readsBytesFromBase64() {
    assertEquals("[0, -1]", value("BYTES", "'AP8='"));
    assertEquals("is declared BYTES, and holds text that is not base64", value("BYTES", "'*'"));
  }

  @Test
  void readsBooleans() {
    assertEquals("true", value("BOOLEAN", "'TRUE'"));
    assertEquals("false", value("BOOLEAN", "0"));
    assertEquals("is declared BOOLEAN, and holds something other than true, false, 1 or 0", value("BOOLEAN", "2"));
  }
}
