package flinkhudi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Reading the files that the library writes for a pod. */
class JsonTest {
  private final JsonNode input =
      Json.parse("{\"name\": \"a\", \"empty\": \"\", \"on\": true, \"list\": [\"x\", \"y\"], \"mixed\": [\"x\", 1]}");

  private static String refusal(Executable call) {
    return assertThrows(Refusal.class, call).getMessage();
  }

  @Test
  void readsFields() {
    assertEquals("a", Json.text(input, "name"));
    assertTrue(Json.flag(input, "on"));
    assertEquals(List.of("x", "y"), Json.texts(input, "list"));
    assertEquals(List.of(), Json.textsOrNone(input, "absent"));
  }

  @Test
  void namesTheFieldThatIsWrong() {
    assertEquals("the input's \"empty\" must be a string", refusal(() -> Json.text(input, "empty")));
    assertEquals("the input's \"absent\" must be a string", refusal(() -> Json.text(input, "absent")));
    assertEquals("the input's \"name\" must be true or false", refusal(() -> Json.flag(input, "name")));
    assertEquals("the input's \"mixed\" must be a list of strings", refusal(() -> Json.texts(input, "mixed")));
    assertEquals("the input's \"on\" must be a list of strings", refusal(() -> Json.textsOrNone(input, "on")));
  }

  @Test
  void readsUtf8AndNeverQuotesABrokenFile(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("job.json"), "{\"name\": \"größe\"}");
    assertEquals("größe", Json.text(Json.read(file.toString()), "name"));
    Files.writeString(file, "{\n\"password\": s3cret}");
    assertEquals(file + " is not valid JSON at line 2", refusal(() -> Json.read(file.toString())));
    Files.delete(file);
    assertEquals("cannot read " + file + ": NoSuchFileException: " + file, refusal(() -> Json.read(file.toString())));
  }
}
