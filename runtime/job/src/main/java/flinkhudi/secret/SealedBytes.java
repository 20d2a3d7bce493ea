package flinkhudi.secret;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.ObjectStreamConstants;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.util.InstantiationUtil;

/**
 * Stands for a serialized object that has written a secret in a format of its own, as Hadoop's Configuration does, and
 * is read back as that object. The secret's bytes are blanked.
 */
final class SealedBytes implements Serializable {
  private static final long serialVersionUID = 1L;

  private final byte[] blanked;
  /** Where each byte of the value belongs. */
  private final Map<int[], SecretValue> holes = new HashMap<>();

  private SealedBytes(byte[] serialized) {
    blanked = serialized.clone();
  }

  /** Null for bytes that hold none of the values. */
  static SealedBytes of(byte[] serialized, List<SecretValue> values) {
    SealedBytes sealed = new SealedBytes(serialized);
    values.stream().filter(SecretValue::isUnmistakable).forEach(sealed::blank);
    return sealed.holes.isEmpty() ? null : sealed;
  }

  private void blank(SecretValue value) {
    byte[] secret = value.text.getBytes(UTF_8);
    for (int start = 0; start < blanked.length; start++) {
      int[] places = blanked[start] == secret[0] ? placesOf(secret, start) : null;
      if (places != null) {
        holes.put(places, value);
        for (int place : places) {
          blanked[place] = 0;
        }
      }
    }
  }

  /** Java cuts such data into blocks, so a block's header may interrupt the secret. */
  private int[] placesOf(byte[] secret, int start) {
    int[] places = new int[secret.length];
    int at = start;
    for (int index = 0; index < secret.length; index++) {
      if (at + 1 < blanked.length && blanked[at] == ObjectStreamConstants.TC_BLOCKDATALONG && blanked[at + 1] == 0) {
        at += 1 + Integer.BYTES;
      } else if (at < blanked.length && blanked[at] == ObjectStreamConstants.TC_BLOCKDATA
          && blanked[at] != secret[index]) {
        at += 2;
      }
      if (at >= blanked.length || blanked[at] != secret[index]) {
        return null;
      }
      places[index] = at++;
    }
    return places;
  }

  List<SecretValue> values() {
    return List.copyOf(holes.values());
  }

  private Object readResolve() {
    holes.forEach((places, value) -> {
      byte[] secret = value.read().getBytes(UTF_8);
      if (secret.length != places.length) {
        throw value.changed();
      }
      for (int index = 0; index < places.length; index++) {
        blanked[places[index]] = secret[index];
      }
    });
    try {
      return InstantiationUtil.deserializeObject(blanked, Thread.currentThread().getContextClassLoader());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
