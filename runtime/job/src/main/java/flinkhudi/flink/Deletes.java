package flinkhudi.flink;

import flinkhudi.Internals;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.types.RowKind;

/**
 * Has Flink 2 turn each delete of an upsert source into the whole row, as Flink 1 does. It leaves that step out if the
 * source claims to give whole rows, which upsert-kafka does though a tombstone has only a key. A table would then not
 * find the row's partition. And a step that an edit adds later would start empty, and swallow the deletes of old rows.
 */
public final class Deletes {
  private static final String BY_KEY = "keyOnlyDeletes";
  private static final String MODE = "getChangelogMode";
  private static final boolean HAVE_KINDS = Internals.has(ChangelogMode.insertOnly(), BY_KEY);

  private Deletes() {
  }

  public static DynamicTableSource byKey(DynamicTableSource source) {
    if (!HAVE_KINDS || !(source instanceof ScanTableSource)) {
      return source;
    }
    ChangelogMode mode = ((ScanTableSource) source).getChangelogMode();
    return !mode.contains(RowKind.UPDATE_AFTER) || mode.contains(RowKind.UPDATE_BEFORE) ? source
        : (DynamicTableSource) Internals.changing(source, DynamicTableSink.class, MODE,
            (own, none) -> copy(mode, true));
  }

  public static DynamicTableSink whole(DynamicTableSink sink) {
    return !HAVE_KINDS ? sink : (DynamicTableSink) Internals.changing(sink, DynamicTableSource.class, MODE,
        (own, asked) -> copy(((DynamicTableSink) own).getChangelogMode((ChangelogMode) asked), false));
  }

  private static ChangelogMode copy(ChangelogMode mode, boolean byKey) {
    ChangelogMode.Builder copy = ChangelogMode.newBuilder();
    mode.getContainedKinds().forEach(copy::addContainedKind);
    Internals.set(copy, BY_KEY, byKey);
    return copy.build();
  }
}
