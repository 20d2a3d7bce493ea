package flinkhudi;

import org.apache.flink.table.functions.ScalarFunction;

/** Stands for {@link RateLimit} where a job's SQL runs apart from its stream, and gives the planner the same plan. */
public final class NoRateLimit extends ScalarFunction {
  private static final long serialVersionUID = 1L;
  private static final String LIMITED = " AS '" + RateLimit.class.getName() + "'";

  /** The statement, with this function in the other's place if it is the one that declares that. */
  public static String in(String statement) {
    return statement.startsWith("CREATE TEMPORARY SYSTEM FUNCTION ")
        ? statement.replace(LIMITED, " AS '" + NoRateLimit.class.getName() + "'") : statement;
  }

  public boolean eval(Double rowsPerSecond) {
    return true;
  }

  @Override
  public boolean isDeterministic() {
    return false;
  }
}
