import java.util.Date;
import org.apache.hudi.common.table.timeline.HoodieInstantTimeGenerator;

/** Prints how Hudi names and reads three times, after the runner has had a job that names a table. */
public final class InstantProbe {
  private InstantProbe() {}

  public static void main(String[] args) throws Exception {
    try {
      flinkhudi.SqlRunner.main(args);
    } catch (IllegalStateException e) {
      System.err.println("The table is not declared, as expected: " + e);
    }
    for (long millis : new long[] {997, 999, 1000}) {
      System.out.println(HoodieInstantTimeGenerator.formatDate(new Date(millis)));
    }
    System.out.println(HoodieInstantTimeGenerator.parseDateFromInstantTime("19700101000001999").getTime());
  }
}
