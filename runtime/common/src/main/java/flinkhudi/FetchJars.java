package flinkhudi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * {@code FetchJars <folder> <coordinate>...} puts verified jars from a Maven repository into a folder. It runs in
 * init containers and image builds, before any other jar is there, so it uses the JDK alone.
 */
public final class FetchJars {
  /** How long a jar is tried for. A wait that the repository asks for may go past that. */
  private static final long PATIENCE_MILLIS = Long.getLong("flinkhudi.fetch.patienceMillis", 600_000);
  private static final long LONGEST_PAUSE_MILLIS = 60_000;

  private final MavenRepository repository;
  private final Path folder;

  private FetchJars(MavenRepository repository, Path folder) {
    this.repository = repository;
    this.folder = folder;
  }

  /** Exits with 0 when every jar is in place, else with 1 and one line that says what to change. */
  public static void main(String[] args) throws InterruptedException {
    try {
      if (args.length == 0) {
        throw new Refusal("usage: FetchJars <folder> <group:artifact:version[@sha256:hex]>...");
      }
      List<Coordinate> jars = new ArrayList<>();
      for (String argument : List.of(args).subList(1, args.length)) {
        jars.add(Coordinate.parse(argument, jars));
      }
      FetchJars fetcher = new FetchJars(MavenRepository.from(System.getenv()), Path.of(args[0]));
      for (Coordinate jar : jars) {
        fetcher.fetchWithRetries(jar);
      }
    } catch (Refusal e) {
      System.err.println("error: " + e.getMessage());
      System.exit(1);
    }
  }

  private void fetchWithRetries(Coordinate jar) throws InterruptedException {
    long end = System.currentTimeMillis() + PATIENCE_MILLIS;
    for (long pause = 500; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
      try {
        fetch(jar);
        return;
      } catch (IOException e) {
        String fault = "could not fetch " + jar + " from " + repository + ": " + Errors.describe(e);
        if (System.currentTimeMillis() >= end) {
          throw new Refusal(fault + ". Check that " + folder + " has room and that the repository can be reached"
              + " from here, or set MAVEN_URL to a mirror that can.");
        }
        // Pods that started together should not all ask again at the same moment.
        long wait = pause / 2 + ThreadLocalRandom.current().nextLong(pause / 2)
            + (e instanceof MavenRepository.Busy ? ((MavenRepository.Busy) e).millis : 0);
        System.err.println("retrying in " + wait / 1000 + " s: " + fault);
        Thread.sleep(wait);
      }
    }
  }

  private void fetch(Coordinate jar) throws IOException {
    Checksum expected = jar.pinned() != null ? jar.pinned() : repository.checksum(jar);
    Path target = folder.resolve(jar.fileName());
    if (Files.isRegularFile(target) && expected.equalsHex(expected.digest(target))) {
      System.out.println("kept " + jar.fileName());
      return;
    }
    Path partial = createPartialFile(jar);
    try {
      repository.download(jar, partial);
      String actual = expected.digest(partial);
      if (!expected.equalsHex(actual)) {
        throw new Refusal(jar + " from " + repository + " fails its checksum: expected " + expected + ", got "
            + actual + ". The repository's copy is damaged or is another build; replace it there, or correct the pin.");
      }
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
      System.out.println("fetched " + jar.fileName() + " (" + Files.size(target) + " bytes)");
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /** The name does not end in .jar, so what a killed run leaves never reaches a classpath. */
  private Path createPartialFile(Coordinate jar) {
    try {
      Path partial = Files.createTempFile(Files.createDirectories(folder), jar.fileName(), ".part");
      // An image is built as root and run as another user.
      return Files.setPosixFilePermissions(partial, PosixFilePermissions.fromString("rw-r--r--"));
    } catch (IOException e) {
      throw new Refusal("cannot write to " + folder + ": " + Errors.describe(e) + ". Give a writable folder.");
    }
  }
}
