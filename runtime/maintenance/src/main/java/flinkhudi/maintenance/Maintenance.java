package flinkhudi.maintenance;

import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.Refusal;
import flinkhudi.hudi.InstantTimes;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/**
 * {@code Maintenance <maintenance.json>} compacts, cleans and archives Hudi tables beside their live writers, with no
 * Flink job. It prints one line for each table, and exits with 1 if any failed.
 */
public final class Maintenance {
  private Maintenance() {
  }

  /** Ends by halting: Hudi leaves threads behind, and a hung table's would hold up shutdown hooks too. */
  public static void main(String[] args) {
    PrintStream summaries = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    // Some of Hudi's libraries print.
    System.setOut(System.err);
    setDefault("log4j.configurationFile", "classpath:flinkhudi/maintenance/log4j2-maintenance.properties");
    // Hudi sizes records with JOL, which would spend seconds trying to attach a debugger to this JVM.
    setDefault("jol.skipDynamicAttach", "true");
    setDefault("jol.skipHotspotSAAttach", "true");
    // Hadoop's S3 client needs this pool to close a file (HADOOP-19712), while Hudi blocks its threads.
    setDefault("java.util.concurrent.ForkJoinPool.common.parallelism", "32");

    boolean succeeded = false;
    try {
      if (args.length != 1) {
        throw new Refusal("usage: Maintenance <maintenance.json>");
      }
      Settings settings = Settings.read(args[0]);
      InstantTimes.avoidMisreadOnes();
      if (settings.kerberos != null) {
        Hadoop.logIn(Json.text(settings.kerberos, "principal"), Json.text(settings.kerberos, "keytab"));
      }
      Supervisor supervisor = new Supervisor(settings, new KubernetesLeases(), summaries);
      Runtime.getRuntime().addShutdownHook(new Thread(supervisor::terminate, "terminate"));
      succeeded = supervisor.run();
      if (settings.spark != null) {
        Spark.stop();
      }
    } catch (Refusal e) {
      System.err.println("error: " + Errors.describe(e));
    } catch (Throwable e) {
      e.printStackTrace();
    } finally {
      Runtime.getRuntime().halt(succeeded ? 0 : 1);
    }
  }

  private static void setDefault(String property, String value) {
    System.getProperties().putIfAbsent(property, value);
  }
}
