package flinkhudi.secret;

import static java.nio.charset.StandardCharsets.UTF_8;

import flinkhudi.Refusal;
import java.io.Serializable;
import java.net.URLEncoder;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A Secret's value, in one of the ways in which connectors spell it. Only the names of its files are serialized. */
final class SecretValue implements Serializable {
  private static final long serialVersionUID = 1L;
  /** A value of this length is in no text by chance. */
  private static final int LONG = 12;

  /** A Secret that was made from a file often ends in a line break, which connectors strip. */
  enum Spelling {
    EXACT(value -> value), STRIPPED(String::strip), URL(value -> URLEncoder.encode(value, UTF_8));

    final UnaryOperator<String> of;

    Spelling(UnaryOperator<String> of) {
      this.of = of;
    }
  }

  final transient String text;
  /** A short value counts only where credentials stand: alone, or as in user:value@ and password="value". */
  final transient Pattern pattern;
  /** Several, where keys have the same value. */
  private final String[] files;
  private final Spelling spelling;
  /**
   * The value's hash code if the value also occurs in the job's SQL, else null. Such a match may be a name, which must
   * not change when the Secret does.
   */
  private final Integer hash;

  SecretValue(String value, List<String> files, Spelling spelling, String sql) {
    this.files = files.toArray(new String[0]);
    this.spelling = spelling;
    text = spelling.of.apply(value);
    String quoted = Pattern.quote(text);
    boolean isLong = text.length() >= LONG;
    pattern = Pattern.compile(isLong ? quoted : "(?<![^:=\"'])" + quoted + "(?![^:@&;\"'])");
    boolean inSql = Pattern.compile(isLong ? quoted : "(?<!\\w)" + quoted + "(?!\\w)").matcher(sql).find();
    hash = inSql ? text.hashCode() : null;
  }

  /** Whether these bytes, wherever they are, can only have come from the Secret. */
  boolean isUnmistakable() {
    return text.length() >= LONG && hash == null && !files[0].endsWith("/username");
  }

  List<String> files() {
    return List.of(files);
  }

  /** As the Secret has it now. */
  String read() {
    Set<String> values = files().stream().map(Secrets::read).map(spelling.of).collect(Collectors.toSet());
    String value = values.iterator().next();
    if (values.size() > 1 || hash != null && hash != value.hashCode()) {
      throw changed();
    }
    return value;
  }

  Refusal changed() {
    return new Refusal("The Secret's key at " + this + " has changed since the job was deployed, and the job cannot"
        + " take the new value as it runs. Change its restartNonce.");
  }

  @Override
  public String toString() {
    return String.join(" or ", files);
  }
}
