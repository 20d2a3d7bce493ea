package flinkhudi;

import java.util.List;
import java.util.stream.Collectors;

/**
 * Says which statement failed and why. The operator copies this into the FlinkDeployment's status and events, so the
 * list of table options that Flink puts in its messages is taken out.
 */
final class SqlFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int HEAD_WORDS = 6;

  private SqlFailure(String message, Throwable cause) {
    super(message, cause);
  }

  static SqlFailure of(String kind, int index, List<String> statements, Throwable cause) {
    return failed(kind + " " + (index + 1) + " of " + statements.size() + " (" + head(statements.get(index)) + ")",
        cause);
  }

  /** Flink plans and submits the inserts together, so a failure there belongs to no single one. */
  static SqlFailure ofInserts(List<String> inserts, Throwable cause) {
    return failed(inserts.stream().map(SqlFailure::head).collect(Collectors.joining("; ", "the inserts (", ")")),
        cause);
  }

  private static SqlFailure failed(String subject, Throwable cause) {
    Throwable safe = withoutOptions(cause);
    return new SqlFailure(subject + " failed: " + Errors.describe(safe), safe);
  }

  /** The first words after any comments, up to where a literal or a hint could start. */
  private static String head(String sql) {
    String words = sql.replaceFirst("(?s)^(?:\\s++|--[^\n]*+|/\\*.*?\\*/)*+", "").split("['(]|/\\*|--", 2)[0].strip();
    return List.of(words.split("\\s+")).stream().limit(HEAD_WORDS).collect(Collectors.joining(" ")) + " ...";
  }

  /**
   * Copies only the links at and above one that shows values. Deeper ones keep their classes, by which Flink tells a
   * job that was already submitted, or was cancelled, from a failed one.
   */
  private static Throwable withoutOptions(Throwable error) {
    List<Throwable> chain = Errors.chain(error);
    Throwable safe = null;
    boolean copying = false;
    for (int index = chain.size() - 1; index >= 0; index--) {
      Throwable link = chain.get(index);
      String message = String.valueOf(link.getMessage());
      String shown = message
          .replaceFirst("(?s)\\s*(?:Table|Catalog|Module) options are:.*", "")
          .replaceAll("(Encountered \"[^\"\n]*?)\\\\'.*\" at line", "$1<a literal>\" at line");
      copying |= !shown.equals(message);
      if (copying) {
        safe = new SqlFailure(shown, safe);
        safe.setStackTrace(link.getStackTrace());
      } else {
        safe = link;
      }
    }
    return safe;
  }
}
