package flinkhudi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;

/** A jar's name in a Maven repository. */
class CoordinateTest {
  private static Coordinate parse(String text, Coordinate... earlier) {
    return Coordinate.parse(text, List.of(earlier));
  }

  @Test
  void findsTheFileInARepository() {
    Coordinate jar = parse("org.apache.hive:hive-exec:2.3.9:core");
    assertEquals("hive-exec-2.3.9-core.jar", jar.fileName());
    assertEquals("org/apache/hive/hive-exec/2.3.9/hive-exec-2.3.9-core.jar", jar.repositoryPath());
    assertEquals("org.apache.hive:hive-exec:2.3.9", jar.toString());
    assertNull(jar.pinned());
    assertEquals("sha256 " + "ab".repeat(32), parse("a:b:1@sha256:" + "ab".repeat(32)).pinned().toString());
  }

  @Test
  void refusesWhatIsNoCoordinate() {
    for (String text : List.of("", "a:b", "a:../b:1", "a:b:..", "a:b/c:1", "a:b:1:c:d", "a:b:1@sha256:abc", "a:b:1 ")) {
      assertEquals("\"" + text + "\" is not a coordinate. Write group:artifact:version, optionally followed by"
          + " :classifier, and by @sha256: and 64 hex digits.",
          assertThrows(Refusal.class, () -> parse(text)).getMessage());
    }
  }

  @Test
  void refusesTwoJarsOfOneFileName() {
    Coordinate first = parse("a:lib:1");
    assertEquals("lib-1.jar", parse("a:lib:1", first).fileName());
    assertEquals("a:lib:1 and b:lib:1 would both be saved as lib-1.jar. Drop one.",
        assertThrows(Refusal.class, () -> parse("b:lib:1", first)).getMessage());
  }
}
