package flinkhudi.maintenance;

import flinkhudi.Errors;
import flinkhudi.Refusal;
import java.io.IOException;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.UserGroupInformation;

/** What Flink's and Spark's start scripts would set up. */
final class Hadoop {
  private static final String PREFIX = "hadoop.";

  private Hadoop() {
  }

  /** The pod's settings, with those that a table's options have over them. */
  static Configuration settings(Map<String, String> options) {
    Configuration settings = new Configuration();
    String folder = System.getenv("HADOOP_CONF_DIR");
    if (folder != null) {
      settings.addResource(new Path(folder, "core-site.xml"));
    }
    options.forEach((key, value) -> {
      if (key.startsWith(PREFIX)) {
        settings.set(key.substring(PREFIX.length()), value);
      }
    });
    return settings;
  }

  static void logIn(String principal, String keytab) {
    UserGroupInformation.setConfiguration(settings(Map.of()));
    try {
      UserGroupInformation.loginUserFromKeytab(principal, keytab);
    } catch (IOException e) {
      throw new Refusal("cannot log in as " + principal + ". Check the keytab and krb5.conf. " + Errors.describe(e));
    }
  }
}
