package flinkhudi;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The digest that a file should have. Algorithms go by Maven's file extensions: sha512, sha256, sha1. */
final class Checksum {
  private final String algorithm;
  private final String hex;

  Checksum(String algorithm, String hex) {
    this.algorithm = algorithm;
    this.hex = hex;
  }

  /** Finds the digest in a checksum file, where some publishers put a file name before or after it; else null. */
  static Checksum find(String algorithm, String text) {
    int digits = 2 * newDigest(algorithm).getDigestLength();
    Matcher match = Pattern.compile("\\b\\p{XDigit}{" + digits + "}\\b").matcher(text);
    return match.find() ? new Checksum(algorithm, match.group()) : null;
  }

  /** The file's digest under this checksum's algorithm. */
  String digest(Path file) throws IOException {
    MessageDigest digest = newDigest(algorithm);
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        digest.update(buffer, 0, count);
      }
    }
    return String.format("%0" + hex.length() + "x", new BigInteger(1, digest.digest()));
  }

  boolean equalsHex(String other) {
    return hex.equalsIgnoreCase(other);
  }

  private static MessageDigest newDigest(String algorithm) {
    try {
      return MessageDigest.getInstance(algorithm.replace("sha", "SHA-"));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public String toString() {
    return algorithm + " " + hex;
  }
}
