package flinkhudi.nested;

import static flinkhudi.hudi.HudiRelease.HUDI;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.Map;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.hudi.common.util.ReflectionUtils;

/**
 * Makes Hudi use one of our classes where it loads one of its own by name. Naming ours in an option would not do:
 * Hudi's class loader cannot see the job's jar, and Hudi 1.2 overwrites the option. So ours goes into Hudi's cache of
 * classes.
 */
public final class Replacements {
  private Replacements() {
  }

  /** Whether the row has an array, a map or a row among its columns. */
  static boolean areNeededFor(LogicalType row) {
    return row.getChildren().stream().anyMatch(type -> type.is(LogicalTypeFamily.CONSTRUCTED));
  }

  /** For the whole JVM. Each replacement does as the original unless it meets a nested column. */
  public static void install() {
    Map.Entry<String, String> names = HUDI.nestedColumnReplacement();
    try {
      // By name, since each can be loaded only beside its own Hudi.
      put(names.getKey(), Class.forName(names.getValue()));
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  @SuppressWarnings("unchecked")
  public static void put(String hudis, Class<?> ours) {
    try {
      Map<String, Class<?>> cache =
          (Map<String, Class<?>>) FieldUtils.readStaticField(ReflectionUtils.class, "CLAZZ_CACHE", true);
      synchronized (cache) {
        cache.put(hudis, ours);
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * Options that call {@link #install} when they are deserialized. Each of Hudi's operators holds its table's options,
   * so that happens in every JVM that runs one.
   */
  static final class Options extends Configuration {
    private static final long serialVersionUID = 1L;

    Options(Configuration options) {
      super(options);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      install();
    }
  }
}
