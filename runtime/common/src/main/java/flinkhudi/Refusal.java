package flinkhudi;

/** A failure that trying again will not cure. Its message names the cause and the fix, so it needs no stack trace. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Takes the whole text for the user. */
  public Refusal(String message) {
    super(message, null, false, false);
  }
}
