package flinkhudi.write;

import flinkhudi.LogPosition;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;

/** The rules for a table whose versions are {@link LogPosition}s. */
final class LogRules extends KeyRules {
  private static final long serialVersionUID = 1L;

  LogRules(RowCheck check, JsonNode settings, boolean keepsChangelog) {
    super(check, settings, keepsChangelog);
  }

  @Override
  void take(KeyState state, RowData row, Writer writer) throws Exception {
    Object version = versionOf(row);
    if (version == null || state.version == null) {
      super.take(state, row, writer);
      return;
    }
    GenericRowData placed = columns.copy(row);
    placed.setField(versionAt, StringData.fromString(LogPosition.after(state.version.toString(), version.toString())));
    super.take(state, placed, writer);
  }
}
