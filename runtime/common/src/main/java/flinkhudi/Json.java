package flinkhudi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.core.JsonProcessingException;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;

/** Reads job.json and maintenance.json with the Jackson that Flink ships. Unknown fields are left alone. */
public final class Json {
  public static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {
  }

  /** Reads bytes, not characters, because a pod's default charset may be ASCII. */
  public static JsonNode read(String file) {
    try {
      return MAPPER.readTree(Files.readAllBytes(Path.of(file)));
    } catch (JsonProcessingException e) {
      // Jackson's own message quotes the file, option values included.
      throw new Refusal(file + " is not valid JSON"
          + (e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr()));
    } catch (IOException e) {
      throw new Refusal("cannot read " + file + ": " + Errors.describe(e));
    }
  }

  /** A required field; {@code kind} says in words what {@code valid} accepts. */
  public static JsonNode field(JsonNode parent, String name, Predicate<JsonNode> valid, String kind) {
    JsonNode value = parent.path(name);
    if (!valid.test(value)) {
      throw new Refusal("the input's \"" + name + "\" must be " + kind);
    }
    return value;
  }

  /** A required string. */
  public static String text(JsonNode parent, String name) {
    return field(parent, name, value -> value.isTextual() && !value.asText().isEmpty(), "a string").asText();
  }

  /** A required boolean. */
  public static boolean flag(JsonNode parent, String name) {
    return field(parent, name, JsonNode::isBoolean, "true or false").asBoolean();
  }

  /** A required list of strings. */
  public static List<String> texts(JsonNode parent, String name) {
    List<String> texts = new ArrayList<>();
    for (JsonNode item : field(parent, name, JsonNode::isArray, "a list of strings")) {
      if (!item.isTextual()) {
        throw new Refusal("the input's \"" + name + "\" must be a list of strings");
      }
      texts.add(item.asText());
    }
    return texts;
  }

  /** A list of strings that may be left out. */
  public static List<String> textsOrNone(JsonNode parent, String name) {
    return parent.has(name) ? texts(parent, name) : List.of();
  }

  /** For settings that the library has put into a table's options. */
  public static JsonNode parse(String text) {
    try {
      return MAPPER.readTree(text);
    } catch (JsonProcessingException e) {
      throw new Refusal("a table's flink-hudi option is not valid JSON. Leave that option to the library.");
    }
  }
}
