package flinkhudi;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A jar's name in a Maven repository: {@code group:artifact:version[:classifier][@sha256:hex]}. */
final class Coordinate {
  private static final String PART = "(\\w[\\w.+-]*)";
  private static final Pattern SYNTAX =
      Pattern.compile(PART + ":" + PART + ":" + PART + "(?::" + PART + ")?(?:@sha256:(\\p{XDigit}{64}))?");

  private final String group;
  private final String artifact;
  private final String version;
  private final String classifier;
  private final Checksum pinned;

  private Coordinate(Matcher match) {
    group = match.group(1);
    artifact = match.group(2);
    version = match.group(3);
    classifier = match.group(4) == null ? "" : "-" + match.group(4);
    pinned = match.group(5) == null ? null : new Checksum("sha256", match.group(5));
  }

  /** Refuses a jar that would overwrite one of {@code earlier}, since they all land in one folder. */
  static Coordinate parse(String text, List<Coordinate> earlier) {
    Matcher match = SYNTAX.matcher(text);
    if (!match.matches()) {
      throw new Refusal("\"" + text + "\" is not a coordinate. Write group:artifact:version, optionally followed by"
          + " :classifier, and by @sha256: and 64 hex digits.");
    }
    Coordinate jar = new Coordinate(match);
    for (Coordinate other : earlier) {
      if (other.fileName().equals(jar.fileName()) && !other.group.equals(jar.group)) {
        throw new Refusal(other + " and " + jar + " would both be saved as " + jar.fileName() + ". Drop one.");
      }
    }
    return jar;
  }

  /** The checksum given with the coordinate, or null. */
  Checksum pinned() {
    return pinned;
  }

  String fileName() {
    return artifact + "-" + version + classifier + ".jar";
  }

  String repositoryPath() {
    return group.replace('.', '/') + "/" + artifact + "/" + version + "/" + fileName();
  }

  @Override
  public String toString() {
    return group + ":" + artifact + ":" + version;
  }
}
