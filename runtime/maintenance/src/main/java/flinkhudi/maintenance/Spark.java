package flinkhudi.maintenance;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.JavaSparkStatusTracker;

/** The run's one Spark application. It starts when a table first needs it. */
final class Spark {
  private static final long POLL_MILLIS = 200;
  private static final long STOP_MILLIS = 20_000;

  private static JavaSparkContext context;

  private Spark() {
  }

  static synchronized JavaSparkContext context(Map<String, String> settings) {
    if (context == null) {
      SparkConf conf = new SparkConf(false);
      if (System.getenv("POD_IP") != null) {
        // Executors call this pod, and are deleted with it.
        conf.set("spark.driver.host", System.getenv("POD_IP"));
        conf.set("spark.kubernetes.driver.pod.name", System.getenv("POD_NAME"));
      }
      settings.forEach(conf::set);
      context = new JavaSparkContext(conf);
    }
    return context;
  }

  /** Returns or throws only when no task of the work is left, so that the table's Lease outlasts them all. */
  static <T> T asGroup(JavaSparkContext spark, String group, Callable<T> work) throws Exception {
    spark.setJobGroup(group, group, true);
    try {
      return work.call();
    } finally {
      spark.cancelJobGroup(group);
      while (hasTasks(spark.statusTracker(), group)) {
        Thread.interrupted();
        Thread.sleep(POLL_MILLIS);
      }
    }
  }

  private static boolean hasTasks(JavaSparkStatusTracker tracker, String group) {
    return Arrays.stream(tracker.getJobIdsForGroup(group)).mapToObj(tracker::getJobInfo).filter(Objects::nonNull)
        .flatMapToInt(job -> Arrays.stream(job.stageIds())).mapToObj(tracker::getStageInfo).filter(Objects::nonNull)
        .anyMatch(stage -> stage.numActiveTasks() > 0);
  }

  /** Deletes the executors' pods. A table that hangs must not keep the process from ending. */
  static void stop() throws InterruptedException {
    Thread stopping = new Thread(() -> {
      if (context != null) {
        context.stop();
      }
    }, "stop-spark");
    stopping.start();
    stopping.join(STOP_MILLIS);
  }
}
