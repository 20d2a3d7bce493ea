package flinkhudi.secret;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import flinkhudi.Json;
import flinkhudi.Refusal;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ArrayNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.flink.util.InstantiationUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A Secret's value reaches the connector, and nothing that is stored or shown. */
class SecretsTest {
  private static final String VALUE = "correct-horse-battery";

  @TempDir
  Path folder;

  private String file(String name, String value) throws IOException {
    return Files.writeString(folder.resolve(name), value).toString();
  }

  private static Secrets secrets(String... files) {
    ObjectNode job = (ObjectNode) Json.parse("{\"statements\": [], \"inserts\": [], \"secrets\": []}");
    for (int at = 0; at < files.length; at++) {
      ((ArrayNode) job.get("secrets")).addObject()
          .put("statement", 0).put("reference", "${" + at + "}").put("file", files[at]);
    }
    return new Secrets(job);
  }

  private byte[] sealed(String value, String sql, Object holder) throws IOException {
    return new Sealer(Map.of(value, List.of(file("password", value))), sql)
        .seal(InstantiationUtil.serializeObject(holder), getClass().getClassLoader());
  }

  private <T> T opened(byte[] bytes) throws Exception {
    return InstantiationUtil.deserializeObject(bytes, getClass().getClassLoader());
  }

  private static boolean shows(byte[] bytes, String text) {
    return new String(bytes, UTF_8).contains(text);
  }

  @Test
  void fillsItsOwnStatementInOnePassAndEscapesQuotes() throws IOException {
    Secrets secrets = secrets(file("password", "it's ${1} $0"), file("username", "app"));
    assertEquals("'it''s ${1} $0' 'app'", secrets.fill(0, "'${0}' '${1}'"));
    assertEquals("'${0}'", secrets.fill(1, "'${0}'"));
  }

  @Test
  void masksAPasswordInAnErrorAndLeavesAUserName() throws IOException {
    Secrets secrets = secrets(file("password", VALUE + "\n"), file("username", "app"));
    secrets.fill(0, "'${0}' '${1}'");
    RuntimeException harmless = new IllegalStateException("app is unknown");
    assertSame(harmless, secrets.masked(harmless));
    RuntimeException masked = secrets.masked(new RuntimeException("no login", new IOException("app:" + VALUE)));
    assertEquals("no login: IOException: app:***", masked.getMessage());
    assertNull(masked.getCause());
  }

  @Test
  void storesTheFilesNameAndReadsTheValueAgain() throws Exception {
    String header = Base64.getEncoder().encodeToString(("app:" + VALUE).getBytes(UTF_8));
    byte[] bytes = sealed(VALUE, "", new Object[] {"url?password=" + VALUE, VALUE.toCharArray(), "Basic " + header});
    assertFalse(shows(bytes, VALUE) || shows(bytes, header));
    file("password", "new");
    assertArrayEquals(new Object[] {"url?password=new", "new".toCharArray(), "Basic YXBwOm5ldw=="}, opened(bytes));
  }

  @Test
  void takesAShortValueOnlyWhereCredentialsStand() throws Exception {
    byte[] bytes = sealed("cat", "", new String[] {"app:cat@host", "concatenate"});
    file("password", "dog");
    assertArrayEquals(new String[] {"app:dog@host", "concatenate"}, this.<String[]>opened(bytes));
  }

  @Test
  void blanksAValueThatAnObjectWritesInItsOwnFormat() throws Exception {
    byte[] bytes = sealed(VALUE, "", new OwnFormat(VALUE));
    assertFalse(shows(bytes, VALUE));
    assertEquals(VALUE, this.<OwnFormat>opened(bytes).text);
    String file = file("password", "of-another-length");
    assertEquals("The Secret's key at " + file + " has changed since the job was deployed, and the job cannot take the"
        + " new value as it runs. Change its restartNonce.",
        assertThrows(Refusal.class, () -> opened(bytes)).getMessage());
  }

  @Test
  void neverPutsANewValueInThePlaceOfAName() throws Exception {
    byte[] bytes = sealed("orders", "CREATE TABLE orders", "orders");
    assertEquals("orders", opened(bytes));
    file("password", "other");
    assertThrows(Refusal.class, () -> opened(bytes));
  }

  /** Serializes itself as Hadoop's Configuration does. */
  private static final class OwnFormat implements Serializable {
    private static final long serialVersionUID = 1L;

    private transient String text;

    OwnFormat(String text) {
      this.text = text;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeUTF(text);
    }

    private void readObject(ObjectInputStream in) throws IOException {
      text = in.readUTF();
    }
  }
}
