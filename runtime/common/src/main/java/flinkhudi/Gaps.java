package flinkhudi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.List;
import java.util.UUID;
import org.slf4j.LoggerFactory;

/**
 * A gap is a stretch of data that a workload would lose or repeat by going on. It stops at each, unless the user has
 * named that gap in its {@code acceptGaps}.
 */
public final class Gaps implements Serializable {
  private static final long serialVersionUID = 1L;

  private final List<String> accepted;

  public Gaps(List<String> accepted) {
    this.accepted = List.copyOf(accepted);
  }

  /** Twelve hex digits. Users paste a gap's into their programs, so the same parts must always give the same. */
  public static String hash(Object... parts) {
    return UUID.nameUUIDFromBytes(List.of(parts).toString().getBytes(UTF_8)).toString().substring(24);
  }

  /**
   * Throws unless the gap is accepted.
   *
   * @param name The {@link #hash} of where the gap begins. Its end may move on while the user decides.
   * @param what Sentences on what is missing, and on any way to get it back.
   * @param acceptance What going on means, such as "To go on without them".
   */
  public void stopAt(String name, String what, String acceptance) {
    if (!accepted.contains(name)) {
      throw new Refusal(what + " " + acceptance + ", add this argument: acceptGaps: [\"" + name + "\"]");
    }
    LoggerFactory.getLogger(Gaps.class).warn("Going on past the gap {}, which acceptGaps names. {}", name, what);
  }
}
