package flinkhudi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The repository's address. test/jvm/runtime/fetch-jars.long.test.ts has the downloads. */
class MavenRepositoryTest {
  private static String address(String url) {
    return MavenRepository.from(Map.of("MAVEN_URL", url)).toString();
  }

  @Test
  void takesAnEmptyVariableForUnset() {
    assertEquals("https://repo.maven.apache.org/maven2/", address(" "));
    assertEquals("http://mirror.example:8081/maven/", address("http://mirror.example:8081/maven//"));
  }

  @Test
  void refusesABadAddressWithoutRepeatingIt() {
    assertEquals("MAVEN_URL holds credentials. Move them to MAVEN_USERNAME and MAVEN_PASSWORD.",
        assertThrows(Refusal.class, () -> address("https://me:s3cret@mirror.example/")).getMessage());
    for (String url : List.of("mirror.example", "file:///jars", "https://mirror.example/?token=s3cret")) {
      assertEquals("MAVEN_URL is not the http or https address of a repository. Write it like"
          + " https://repo.maven.apache.org/maven2.", assertThrows(Refusal.class, () -> address(url)).getMessage());
    }
  }
}
