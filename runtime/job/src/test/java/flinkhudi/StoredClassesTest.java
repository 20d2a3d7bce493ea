package flinkhudi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import java.io.InputStream;
import java.io.ObjectStreamClass;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A job graph in Flink's HA data holds serialized objects, and manifests and tables' options hold class names. */
class StoredClassesTest {
  /** Each line has a class, its serialVersionUID, its serialized fields and its serialized lambdas. */
  @Test
  void everySerializableClassKeepsItsForm() throws Exception {
    try (InputStream in = getClass().getResourceAsStream("serialized-classes.txt")) {
      List<String> recorded = new String(in.readAllBytes(), UTF_8).lines().collect(Collectors.toList());
      List<String> present = new ArrayList<>();
      for (String line : recorded) {
        present.add(formOf(Class.forName(line.split(" ")[0], false, getClass().getClassLoader())));
      }
      assertEquals(String.join("\n", recorded), String.join("\n", present));
    }
  }

  private static String formOf(Class<?> type) {
    ObjectStreamClass form = ObjectStreamClass.lookup(type);
    Stream<String> fields = form == null ? Stream.of() : Stream.concat(Stream.of("" + form.getSerialVersionUID()),
        Stream.of(form.getFields()).map(field -> field.getName() + ":" + field.getType().getTypeName()));
    Stream<String> lambdas = Stream.of(type.getDeclaredMethods()).map(Method::getName)
        .filter(name -> name.matches("lambda\\$\\w+\\$\\p{XDigit}+\\$\\d+")).sorted();
    return Stream.concat(Stream.of(type.getName()), Stream.concat(fields, lambdas)).collect(Collectors.joining(" "));
  }

  @Test
  void everyClassThatIsNamedElsewhereExists() {
    for (String name :
        List.of("KubernetesJob", "SqlRunner", "FetchJars", "RateLimit", "SecretLogin", "ZooKeeperLock")) {
      assertNotNull(getClass().getResource(name + ".class"), name);
    }
  }
}
