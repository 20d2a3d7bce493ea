package flinkhudi.nested;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Internals;
import flinkhudi.Refusal;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.transformations.LegacySourceTransformation;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.table.format.mor.MergeOnReadInputFormat;

/**
 * Has Hudi read and write arrays, maps and rows as they are. Its Parquet reader for Flink takes an empty array for one
 * of a NULL, and fails on most that are nested, and Hudi 0.14 writes lists in a form that has no NULL. A table with
 * none of these types is left to Hudi, whose reader is faster.
 */
public final class NestedColumns {
  private NestedColumns() {
  }

  /** The options to give Hudi's sink, which merges base files in a COPY_ON_WRITE table. */
  public static Configuration writing(Configuration options, LogicalType row) {
    return Replacements.areNeededFor(row) ? new Replacements.Options(options) : options;
  }

  /** Takes Hudi's own source of the table. */
  public static DynamicTableSource reading(ResolvedCatalogTable table, DynamicTableSource hudi) {
    LogicalType row = table.getResolvedSchema().toPhysicalRowDataType().getLogicalType();
    if (!Replacements.areNeededFor(row)) {
      return hudi;
    }
    HoodieTableMetaClient stored = (HoodieTableMetaClient) Internals.get(hudi, "metaClient");
    if (stored != null && Boolean.parseBoolean(
        stored.getTableConfig().getProps().getProperty("hoodie.datasource.write.drop.partition.columns"))) {
      throw new Refusal("The table has nested columns, which only the runtime reads rightly, and its files lack the"
          + " partition columns, which the runtime reads from there. Read it with another engine.");
    }
    readByFileGroup(hudi);
    if (HUDI.queriesThroughIoFactory()) {
      Internals.set(hudi, "conf", new Replacements.Options((Configuration) Internals.get(hudi, "conf")));
      return hudi;
    }
    return Internals.afterProducing(hudi, made -> replaceFormat(made, row));
  }

  /**
   * Has a snapshot query read any table as MERGE_ON_READ. That gives the same rows for a COPY_ON_WRITE table, which
   * just has no log files, and Hudi's own reader for that type cannot be replaced.
   */
  public static void readByFileGroup(DynamicTableSource hudi) {
    Configuration options = (Configuration) Internals.get(hudi, "conf");
    if (!options.get(FlinkOptions.READ_AS_STREAMING)
        && FlinkOptions.QUERY_TYPE_SNAPSHOT.equals(options.get(FlinkOptions.QUERY_TYPE))) {
      options.set(FlinkOptions.TABLE_TYPE, FlinkOptions.TABLE_TYPE_MERGE_ON_READ);
    }
  }

  private static void replaceFormat(Transformation<?> made, LogicalType row) {
    Object holder = made instanceof OneInputTransformation ? ((OneInputTransformation<?, ?>) made).getOperatorFactory()
        : ((LegacySourceTransformation<?>) made).getOperator().getUserFunction();
    Object format = Internals.get(holder, "format");
    if (format.getClass() == MergeOnReadInputFormat.class) {
      Internals.set(holder, "format", exact((MergeOnReadInputFormat) format, row));
    }
  }

  /** The format to use in this JVM in place of Hudi's. */
  public static MergeOnReadInputFormat exact(MergeOnReadInputFormat hudi, LogicalType row) {
    if (!Replacements.areNeededFor(row)) {
      return hudi;
    }
    Replacements.install();
    return HUDI.queriesThroughIoFactory() ? hudi : ExactInputFormat.of(hudi);
  }
}
