package flinkhudi.catalog;

import flinkhudi.nested.Replacements;
import java.util.Properties;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.commons.lang3.reflect.ConstructorUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.util.Option;
import org.apache.hudi.hive.HiveSyncConfig;
import org.apache.hudi.hive.HiveSyncTool;
import org.apache.hudi.sync.common.HoodieSyncClient;

/**
 * Hudi's sync with Hudi's client for Glue. It takes the place of Hudi's own such tool, which from 1.0 lacks the
 * constructor that a Flink job calls.
 */
public final class GlueSync extends HiveSyncTool {
  private static final String PACKAGE = "org.apache.hudi.aws.sync.";

  public GlueSync(Properties settings, Configuration hadoop) {
    super(settings, hadoop);
  }

  /** For a release that has mended the call. */
  public GlueSync(Properties settings, Configuration hadoop, Option<?> table) {
    super(settings, hadoop);
  }

  static void install() {
    Replacements.put(PACKAGE + "AwsGlueCatalogSyncTool", GlueSync.class);
  }

  @Override
  protected void initSyncClient(HiveSyncConfig settings) {
    syncClient = clientOf(settings);
  }

  /** Hudi 1.x calls this one. */
  protected void initSyncClient(HiveSyncConfig settings, HoodieTableMetaClient table) {
    syncClient = clientOf(settings, table);
  }

  /** Hudi 1.2 ends each entry's sync by noting its own release, which its client for Glue may be unable to do. */
  @Override
  protected void syncHoodieTable(String name, boolean merging, boolean readOptimized) {
    try {
      super.syncHoodieTable(name, merging, readOptimized);
    } catch (UnsupportedOperationException e) {
      if (!"updateHoodieWriterVersion".equals(e.getStackTrace()[0].getMethodName())) {
        throw e;
      }
    }
  }

  private static HoodieSyncClient clientOf(Object... arguments) {
    try {
      return (HoodieSyncClient)
          ConstructorUtils.invokeConstructor(Class.forName(PACKAGE + "AWSGlueCatalogSyncClient"), arguments);
    } catch (ReflectiveOperationException e) {
      return ExceptionUtils.rethrow(e.getCause() == null ? e : e.getCause());
    }
  }
}
