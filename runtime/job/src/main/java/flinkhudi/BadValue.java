package flinkhudi;

/** What is wrong with a record or a row. It never quotes a value, since it ends up in logs and in the job's status. */
public final class BadValue extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String problem;
  private final String wayOn;
  private boolean skippable = true;
  private String column = "";

  /** {@code problem} goes on from "the column x" or "the record". */
  public BadValue(String problem) {
    this(problem, "");
  }

  /** {@code wayOn} is a sentence that tells the user what to change. */
  public BadValue(String problem, String wayOn) {
    super(null, null, false, false);
    this.problem = problem;
    this.wayOn = wayOn;
  }

  /** A fault of the declaration, and not of the record. No source skips it, since that would drop good changes. */
  public static BadValue unsettled(String problem, String wayOn) {
    return new BadValue(problem, wayOn).unskippable();
  }

  public BadValue unskippable() {
    skippable = false;
    return this;
  }

  /** Each enclosing row adds its field's name on the way out. */
  public BadValue in(String name) {
    column = column.isEmpty() ? name : name + "." + column;
    return this;
  }

  public boolean isSkippable() {
    return skippable;
  }

  @Override
  public String getMessage() {
    String subject = column.isEmpty() ? "The record " : "The column \"" + column + "\" ";
    return subject + problem + "." + (wayOn.isEmpty() ? "" : " " + wayOn);
  }
}
