package flinkhudi.write;

import static flinkhudi.write.Columns.isOlder;

import flinkhudi.Blanks;
import flinkhudi.write.KeyState.Place;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.types.RowKind;

/**
 * Decides which of a key's changes reach Hudi, and when. A version is the value of the precombine column. Hudi compares
 * versions only within a partition, forgets a delete's version, and applies a batch's deletes after its rows. So a row
 * with an older version is dropped here. A delete, or a move to another partition, waits for the checkpoint, when it is
 * known to be the key's last change in that batch.
 */
class KeyRules implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Where the rows go. */
  interface Writer {
    /** @param fileId The file group that has the row's key, where Hudi's index may think otherwise. Else null. */
    void write(RowData row, String fileId) throws Exception;
  }

  /** Two partition values may share a folder, as the times of one hour do. */
  interface Folders {
    Object of(RowData row) throws Exception;
  }

  final Columns columns;
  /** -1 where the last row to arrive wins. */
  final int versionAt;
  final RowCheck check;
  /** Hudi alone orders the live rows rightly, so only the keys that come during an erasure need to be known. */
  final boolean onlyForErasures;
  private final boolean remembersDeletes;
  private final boolean keepsChangelog;
  /** For a partial update, the columns that streams fill. Otherwise null. */
  private final int[] partialColumns;

  KeyRules(RowCheck check, JsonNode settings, boolean keepsChangelog) {
    this.check = check;
    this.keepsChangelog = keepsChangelog;
    columns = check.columns;
    versionAt = columns.versionAt(settings.path("precombine").asText());
    onlyForErasures = settings.path("onlyForErasures").asBoolean();
    remembersDeletes = settings.path("remembersDeletes").asBoolean();
    partialColumns = !settings.path("partial").asBoolean() ? null : IntStream.range(0, columns.type.getFieldCount())
        .filter(at -> at != versionAt && columns.type.getTypeAt(at).isNullable())
        .filter(at -> IntStream.concat(Arrays.stream(columns.key), Arrays.stream(columns.partition))
            .noneMatch(shared -> shared == at))
        .toArray();
  }

  static boolean isWaiting(KeyState state) {
    return state.removal != null || state.replacement != null;
  }

  Object versionOf(RowData row) {
    return versionAt < 0 ? null : columns.get(row, versionAt);
  }

  void take(KeyState state, RowData row, Writer writer) throws Exception {
    Object version = versionOf(row);
    if (Columns.isRemoval(row)) {
      remove(state, row, version);
      return;
    }
    boolean isLate = isOlder(version, state.version);
    if (isLate && remembersDeletes && isDeleted(state)) {
      return;
    }
    if (partialColumns != null) {
      mergeIn(state, row, writer);
    } else if (isLate && (state.replacement != null || !state.places.isEmpty())) {
      // The stored row stands, since Hudi would prefer it to this one.
      state.removal = state.replacement == null ? null : state.removal;
    } else {
      state.version = version;
      put(state, row, writer);
    }
  }

  /** A backfill's row loses to a newer one, and to a delete that is no older. An erasure's row is as it was stored. */
  void repair(KeyState state, RowData row, Writer writer) throws Exception {
    Object version = versionOf(row);
    boolean isLate = partialColumns == null && isOlder(version, state.version);
    if (Columns.isRemoval(row)) {
      // A folder's name may hold less of a time than the row had.
      if (!isLate || Arrays.stream(columns.partition).anyMatch(at -> at == versionAt)) {
        erase(state, row);
      }
      return;
    }
    boolean isGone = state.replacement == null && (state.removal != null || state.places.isEmpty());
    if (isGone ? state.version == null || isOlder(state.version, version) : !isLate) {
      take(state, row, writer);
    }
  }

  private void erase(KeyState state, RowData row) {
    if (onlyForErasures || state.version == null && state.places.isEmpty()) {
      find(state, row, null);
    }
    if (!state.places.isEmpty()) {
      state.replacement = null;
      state.removal = row;
    }
  }

  /** The old half of an update is no delete. */
  private static boolean isDeleted(KeyState state) {
    return state.replacement == null
        && (state.removal == null ? state.places.isEmpty() : state.removal.getRowKind() != RowKind.UPDATE_BEFORE);
  }

  /** A delete that has only its key has a blank for a version, and is meant for whichever row there is. */
  private void remove(KeyState state, RowData row, Object version) {
    boolean isLate = isOlder(version, state.version);
    if (isLate && !Blanks.isBlank(version)) {
      return;
    }
    state.version = isLate || version == null ? state.version : version;
    state.replacement = null;
    if (state.removal == null) {
      state.removal = row;
    } else if (row.getRowKind() == RowKind.DELETE) {
      state.removal.setRowKind(RowKind.DELETE);
    }
  }

  private void put(KeyState state, RowData row, Writer writer) throws Exception {
    Object[] partition = columns.get(row, columns.partition);
    if (state.places.size() > 1 || state.places.size() == 1 && placeOf(state, partition) == null) {
      state.replacement = row;
      return;
    }
    if (keepsChangelog && state.removal != null && !state.places.isEmpty()) {
      writer.write(takenBack(state.removal, state.places.get(0), state.removal.getRowKind()), null);
    }
    state.removal = null;
    state.replacement = null;
    store(state, row, writer);
  }

  /**
   * Hudi has one version for a whole row, so a stream that lags would lose to its own older values. The row is given
   * the largest version so far, which always wins, and NULL wherever a newer value has come.
   */
  private void mergeIn(KeyState state, RowData row, Writer writer) throws Exception {
    GenericRowData merged = columns.copy(row);
    Object version = versionOf(row);
    state.columnVersions = Arrays.copyOf(state.columnVersions, merged.getArity());
    for (int at : partialColumns) {
      if (isOlder(version, state.columnVersions[at])) {
        merged.setField(at, null);
      } else if (!merged.isNullAt(at)) {
        state.columnVersions[at] = version;
      }
    }
    if (isOlder(version, state.version)) {
      merged.setField(versionAt, state.version);
    }
    state.version = versionOf(merged);
    state.removal = null;
    store(state, merged, writer);
  }

  private void store(KeyState state, RowData row, Writer writer) throws Exception {
    Object[] partition = columns.get(row, columns.partition);
    Place place = placeOf(state, partition);
    if (place == null) {
      place = new Place(partition);
      state.places.add(place);
    }
    place.version = versionOf(row);
    writer.write(row, place.fileId);
  }

  /** Writes what has waited. A row that moves is deleted first, while Hudi's index still points at it. */
  void release(KeyState state, Writer writer, Folders folders) throws Exception {
    RowData old = state.removal == null ? state.replacement : state.removal;
    Place stays = state.replacement == null ? null : placeOf(state, columns.get(state.replacement, columns.partition));
    if (state.places.isEmpty()) {
      deleteUnknown(old, writer);
    }
    for (Place place : state.places) {
      RowData delete = takenBack(old, place, RowKind.DELETE);
      if (place != stays && (state.replacement == null || !folders.of(delete).equals(folders.of(state.replacement)))) {
        writer.write(delete, place.fileId);
      }
    }
    state.places.removeIf(place -> place != stays);
    state.columnVersions = new Object[0];
    RowData replacement = state.replacement;
    state.removal = null;
    state.replacement = null;
    if (replacement != null) {
      replacement.setRowKind(stays == null ? RowKind.INSERT : replacement.getRowKind());
      store(state, replacement, writer);
    }
  }

  /** Another writer may have stored the key. */
  private void deleteUnknown(RowData old, Writer writer) throws Exception {
    if (!Blanks.isBlank(versionOf(old)) && check.faultOf(old) == null) {
      GenericRowData delete = columns.copy(old);
      delete.setRowKind(RowKind.DELETE);
      writer.write(delete, null);
    }
  }

  /**
   * A delete or a retraction of the stored row. It gets that row's partition and version, so that Hudi finds the row
   * and does not drop the change as older.
   */
  private RowData takenBack(RowData row, Place place, RowKind kind) {
    GenericRowData delete = columns.copy(row);
    delete.setRowKind(kind);
    for (int index = 0; index < columns.partition.length; index++) {
      delete.setField(columns.partition[index], place.partition[index]);
    }
    if (place.version != null) {
      delete.setField(versionAt, place.version);
    }
    return delete;
  }

  private static Place placeOf(KeyState state, Object[] partition) {
    for (Place place : state.places) {
      if (Arrays.equals(place.partition, partition)) {
        return place;
      }
    }
    return null;
  }

  /** Notes a row that the table has. The newest of a key's rows comes first. */
  void find(KeyState state, RowData row, String fileId) {
    Place found = new Place(columns.get(row, columns.partition));
    found.version = versionOf(row);
    found.fileId = fileId;
    state.places.removeIf(place -> Arrays.equals(place.partition, found.partition)
        && (place.fileId == null || Objects.equals(place.fileId, fileId)));
    boolean isLate = isOlder(found.version, state.version);
    state.places.add(isLate ? state.places.size() : 0, found);
    state.version = isLate ? state.version : found.version;
  }
}
