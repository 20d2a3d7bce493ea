package flinkhudi.table;

import java.util.ArrayList;
import java.util.List;

/** The lines of a refusal: one for each property in which the stored table and its declaration differ. */
final class Differences {
  private final List<String> lines = new ArrayList<>();

  void compare(String property, Object stored, Object declared) {
    if (!stored.equals(declared)) {
      add(property, stored, declared);
    }
  }

  void add(String property, Object stored, Object declared) {
    lines.add("  - " + property + ": stored " + stored + ", declared " + declared);
  }

  boolean isEmpty() {
    return lines.isEmpty();
  }

  static String names(List<String> columns) {
    return columns.isEmpty() ? "none" : "(" + String.join(", ", columns) + ")";
  }

  @Override
  public String toString() {
    return String.join("\n", lines);
  }
}
