package flinkhudi.secret;

import static java.nio.charset.StandardCharsets.UTF_8;

import flinkhudi.Refusal;
import flinkhudi.secret.SealedText.Shape;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamConstants;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.util.InstantiationUtil;

/**
 * Rewrites serialized objects so that they name a Secret's file where they held its value. Whoever reads one back gets
 * the value from the file, which every pod of the job has mounted.
 */
final class Sealer {
  private static final int HEADER = ObjectStreamConstants.STREAM_MAGIC << 16 | ObjectStreamConstants.STREAM_VERSION;

  private final List<SecretValue> values = new ArrayList<>();
  private final String sql;

  /**
   * @param files The files that have each value.
   * @param sql The job's statements without the values, which anyone who sees its manifest can read.
   */
  Sealer(Map<String, List<String>> files, String sql) {
    this.sql = sql;
    files.forEach((value, paths) -> {
      for (SecretValue.Spelling spelling : SecretValue.Spelling.values()) {
        SecretValue spelled = new SecretValue(value, paths, spelling, sql);
        if (values.stream().noneMatch(other -> other.text.equals(spelled.text))) {
          values.add(spelled);
        }
      }
    });
    // One value may be part of another.
    values.sort(Comparator.comparingInt(value -> -value.text.length()));
  }

  /** The same array, unless it is a serialized object that holds a secret. */
  byte[] seal(byte[] bytes, ClassLoader loader) throws IOException {
    if (!isSerialized(bytes)) {
      return bytes;
    }
    ByteArrayOutputStream rewritten = new ByteArrayOutputStream();
    Rewriter out = new Rewriter(rewritten, loader);
    try (out) {
      out.writeObject(InstantiationUtil.deserializeObject(bytes, loader));
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
    byte[] sealed = out.changed ? rewritten.toByteArray() : bytes;
    SealedBytes blanked = SealedBytes.of(sealed, values);
    return blanked == null ? sealed : InstantiationUtil.serializeObject(blanked);
  }

  void requireNoneIn(Object graph) throws IOException {
    SealedBytes found = SealedBytes.of(InstantiationUtil.serializeObject(graph), values);
    if (found != null) {
      throw new Refusal("A connector has put the Secret's key at " + found.values().get(0) + " where Flink would"
          + " store and show it, such as in an operator's name. Give it in an option that is meant for credentials.");
    }
  }

  private static boolean isSerialized(byte[] bytes) {
    return bytes.length > Integer.BYTES && ByteBuffer.wrap(bytes).getInt() == HEADER;
  }

  private final class Rewriter extends ObjectOutputStream {
    private final ClassLoader loader;
    /** The strings inside the replacements, which pass through here too. */
    private final Set<Object> done = Collections.newSetFromMap(new IdentityHashMap<>());
    private boolean changed;

    Rewriter(ByteArrayOutputStream out, ClassLoader loader) throws IOException {
      super(out);
      this.loader = loader;
      values.forEach(value -> done.addAll(value.files()));
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object object) throws IOException {
      Object instead = object;
      if (object instanceof String && !done.contains(object)) {
        instead = replace(object, (String) object, Shape.STRING);
      } else if (object instanceof char[]) {
        instead = replace(object, new String((char[]) object), Shape.CHARS);
      } else if (object instanceof byte[]) {
        byte[] bytes = (byte[]) object;
        String text = new String(bytes, UTF_8);
        instead = Arrays.equals(text.getBytes(UTF_8), bytes) ? replace(bytes, text, Shape.BYTES) : seal(bytes, loader);
      }
      changed |= instead != object;
      return instead;
    }

    private Object replace(Object object, String text, Shape shape) {
      SealedText sealed = SealedText.of(text, shape, values);
      // Text that the manifest shows, such as a URL, stays whole: a blank in it would reveal that this part is the
      // value.
      if (sealed == null || sql.contains(text) && values.stream().noneMatch(value -> value.text.equals(text))) {
        return object;
      }
      sealed.addPartsTo(done);
      return sealed;
    }
  }
}
