package flinkhudi.nested;

import flinkhudi.HudiCalls;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.Map;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.hudi.common.util.ReflectionUtils;

/**
 * Has Hudi take a class of the runtime's for one that it loads by name. Naming ours in an option would not do: Hudi
 * looks only beside its own classes, and Hudi 1.2 overwrites the option. So ours goes into Hudi's cache of classes.
 */
public final class Replacements {
  private Replacements() {
  }

  /** Whether the row has an array, a map or a row among its columns. */
  static boolean areNeededFor(LogicalType row) {
    return row.getChildren().stream().anyMatch(type -> type.is(LogicalTypeFamily.CONSTRUCTED));
  }

  /** For the whole JVM. Each replacement does as the original unless it meets a nested column. */
  @SuppressWarnings("unchecked")
  public static void install() {
    String original = HudiCalls.IS_1X
        ? "org.apache.hudi.table.format.HoodieFlinkIOFactory" : "org.apache.hudi.avro.HoodieAvroWriteSupport";
    try {
      // By name, since each can be loaded only beside its own Hudi.
      Class<?> ours = Class.forName("flinkhudi.nested." + (HudiCalls.IS_1X ? "ExactIoFactory" : "ListWriteSupport"));
      Map<String, Class<?>> cache =
          (Map<String, Class<?>>) FieldUtils.readStaticField(ReflectionUtils.class, "CLAZZ_CACHE", true);
      synchronized (cache) {
        cache.put(original, ours);
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Each of Hudi's operators holds the table's options, so these install the classes wherever one of them runs. */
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
