package flinkhudi.audit;

import flinkhudi.table.RowHash;
import flinkhudi.write.Columns;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.BigIntType;
import org.apache.flink.table.types.logical.IntType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.RowType;
import org.apache.hudi.common.model.HoodieRecord;

/** What is compared of a row: its key, its version, and a hash of the rest. No other value leaves its reader. */
final class Digests implements Serializable {
  static final int KEY_HASH = 0;
  private static final long serialVersionUID = 1L;
  private static final int KIND = 1;
  private static final int LANE = 2;
  private static final int VALUE_HASH = 3;
  private static final int VERSION = 4;
  private static final int KEY = 5;

  /** The first four come from the job's query, the next from the table, and the others from its repairs. */
  enum Kind { ROW, EXPIRED, RETRACTION, DELETE, STORED, BACKFILLED, ERASED }

  final RowType type;
  private final Columns columns;
  /** -1 where the last row to arrive wins. */
  private final int versionAt;
  private final int flagAt;
  private final RowHash key;
  private final RowHash values;
  private final RowData.FieldGetter[] getters;

  /** @param unequal The columns whose stored values are not what the query gives now. */
  Digests(Columns columns, String precombine, Collection<String> unequal) {
    this.columns = columns;
    List<String> names = columns.type.getFieldNames();
    versionAt = unequal.contains(precombine) ? -1 : columns.versionAt(precombine);
    flagAt = names.indexOf(HoodieRecord.HOODIE_IS_DELETED_FIELD);
    values = new RowHash(columns.type, IntStream.range(0, names.size())
        .filter(at -> at != versionAt && !unequal.contains(names.get(at))).toArray());
    key = columns.key.length == 0 ? values : new RowHash(columns.type, columns.key);
    type = RowType.of(Stream.concat(
        Stream.of(new BigIntType(), new IntType(), new IntType(), new BigIntType(),
            versionAt < 0 ? new IntType() : columns.type.getTypeAt(versionAt)),
        Arrays.stream(columns.typesAt(columns.key))).map(each -> each.copy(true)).toArray(LogicalType[]::new));
    getters = IntStream.range(0, type.getFieldCount()).mapToObj(at -> RowData.createFieldGetter(type.getTypeAt(at), at))
        .toArray(RowData.FieldGetter[]::new);
  }

  boolean hasKey() {
    return columns.key.length > 0;
  }

  boolean isFlaggedDeleted(RowData row) {
    return flagAt >= 0 && Boolean.TRUE.equals(columns.get(row, flagAt));
  }

  RowData of(RowData row, Kind kind, int lane) {
    GenericRowData digest = of(key.of(row), kind);
    digest.setField(LANE, lane);
    digest.setField(VALUE_HASH, values.of(row));
    digest.setField(VERSION, versionAt < 0 ? null : columns.get(row, versionAt));
    for (int at = 0; at < columns.key.length; at++) {
      digest.setField(KEY + at, columns.get(row, columns.key[at]));
    }
    return digest;
  }

  GenericRowData of(long keyHash, Kind kind) {
    GenericRowData digest = new GenericRowData(getters.length);
    digest.setField(KEY_HASH, keyHash);
    digest.setField(KIND, kind.ordinal());
    return digest;
  }

  static Kind kindOf(RowData digest) {
    return Kind.values()[digest.getInt(KIND)];
  }

  static int laneOf(RowData digest) {
    return digest.getInt(LANE);
  }

  static long valuesOf(RowData digest) {
    return digest.getLong(VALUE_HASH);
  }

  Object versionOf(RowData digest) {
    return getters[VERSION].getFieldOrNull(digest);
  }

  /** For two with one hash. */
  boolean haveSameKey(RowData one, RowData other) {
    for (int at = KEY; at < getters.length; at++) {
      if (!Objects.deepEquals(getters[at].getFieldOrNull(one), getters[at].getFieldOrNull(other))) {
        return false;
      }
    }
    return true;
  }

  /** Such as "id=7, region=eu". A row with no key has only its hash. */
  String keyOf(RowData digest) {
    return !hasKey() ? "#" + Long.toHexString(digest.getLong(KEY_HASH)) : IntStream.range(0, columns.key.length)
        .mapToObj(at -> columns.type.getFieldNames().get(columns.key[at]) + "=" + textOf(digest, KEY + at))
        .collect(Collectors.joining(", "));
  }

  private Object textOf(RowData digest, int at) {
    Object value = getters[at].getFieldOrNull(digest);
    if (value instanceof byte[]) {
      return Base64.getEncoder().encodeToString((byte[]) value);
    }
    return value != null && type.getTypeAt(at).is(LogicalTypeRoot.DATE) ? LocalDate.ofEpochDay((Integer) value) : value;
  }
}
