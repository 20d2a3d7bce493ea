package flinkhudi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Digests of files, and the files in which repositories publish them. */
class ChecksumTest {
  private static final String SHA1 = "a9993e364706816aba3e25717850c26c9cd0d89d";

  @Test
  void findsTheDigestBesideAFileName() {
    assertEquals("sha1 " + SHA1, Checksum.find("sha1", SHA1 + "  lib.jar\n").toString());
    assertEquals("sha1 " + SHA1, Checksum.find("sha1", "SHA1(lib.jar)= " + SHA1).toString());
    assertNull(Checksum.find("sha1", "<html>Not here</html>"));
    assertNull(Checksum.find("sha1", "ab".repeat(32)));
    assertNull(Checksum.find("sha256", SHA1));
  }

  @Test
  void digestsAFileAndKeepsLeadingZeros(@TempDir Path folder) throws IOException {
    Checksum expected = new Checksum("sha1", SHA1.toUpperCase());
    assertEquals(SHA1, expected.digest(Files.writeString(folder.resolve("a"), "abc")));
    assertTrue(expected.equalsHex(SHA1));
    assertFalse(expected.equalsHex("0".repeat(40)));
    assertEquals("00328ce57bbc14b33bd6695bc8eb32cdf2fb5f3a7d89ec14a42825e15d39df60",
        new Checksum("sha256", "f".repeat(64)).digest(Files.writeString(folder.resolve("b"), "286")));
  }
}
