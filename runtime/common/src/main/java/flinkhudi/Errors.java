package flinkhudi;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Puts an exception on one line. */
public final class Errors {
  private static final int MAX_CAUSES = 20;

  private Errors() {
  }

  /** The outermost message says what was being done and the innermost says why it failed; the rest repeat them. */
  public static String describe(Throwable error) {
    List<Throwable> chain = chain(error);
    Throwable root = chain.get(chain.size() - 1);
    if (root instanceof Refusal) {
      return root.getMessage();
    }
    String why = root.getClass().getSimpleName() + (root.getMessage() == null ? "" : ": " + root.getMessage());
    // A bare wrapper has no message, or its cause's class and message.
    Throwable outer = chain.stream()
        .filter(link -> link.getMessage() != null && !link.getMessage().equals(String.valueOf(link.getCause())))
        .findFirst().orElse(root);
    String what = outer.getMessage();
    boolean adds = outer != root && (root.getMessage() == null || !what.contains(root.getMessage()));
    return (adds ? what + ": " + why : why).strip().replaceAll("\\s+", " ");
  }

  /** The refusal that Flink has wrapped, if any. The operator shows only the outermost few causes. */
  public static Optional<Refusal> refusalIn(Throwable error) {
    return chain(error).stream().filter(Refusal.class::isInstance).map(Refusal.class::cast).findFirst();
  }

  /** The exception and its causes, outermost first. */
  public static List<Throwable> chain(Throwable error) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable link = error; link != null && chain.size() < MAX_CAUSES; link = link.getCause()) {
      chain.add(link);
    }
    return chain;
  }
}
