package flinkhudi.write;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.typeutils.InternalSerializers;
import org.apache.flink.table.types.logical.LogicalType;

/** What {@link KeyOrder} knows of one key. A version is a value of the precombine column. */
final class KeyState {
  /** The largest so far, a delete's included. */
  Object version;
  /** Where the table has the key: nowhere once it is deleted, and twice only if something else wrote it so. */
  final List<Place> places = new ArrayList<>(1);
  /** For a partial update: the version that last gave each column a value. */
  Object[] columnVersions = new Object[0];
  /** What waits for the checkpoint: the first row that was taken back, and the row that is to stand after it. */
  RowData removal;
  RowData replacement;

  /** One stored row. */
  static final class Place {
    final Object[] partition;
    Object version;
    /** Known for a row that was found in a table with the state index. */
    String fileId;

    Place(Object[] partition) {
      this.partition = partition;
    }
  }

  /**
   * The bytes of a state, which savepoints hold. They depend only on the types of the precombine and partition columns,
   * which never change: no row is waiting when a checkpoint is taken.
   */
  static final class Codec {
    private static final byte FORMAT = 1;

    private final TypeSerializer<Object> version;
    private final List<TypeSerializer<Object>> partition = new ArrayList<>();
    private final TypeSerializer<Object> row;
    private final DataOutputSerializer out = new DataOutputSerializer(64);
    private final DataInputDeserializer in = new DataInputDeserializer();

    /** {@code versionAt} is -1 for a table with no order. */
    Codec(Columns columns, int versionAt) {
      version = versionAt < 0 ? null : InternalSerializers.create(columns.type.getTypeAt(versionAt));
      for (LogicalType type : columns.typesAt(columns.partition)) {
        partition.add(InternalSerializers.create(type));
      }
      row = InternalSerializers.create((LogicalType) columns.type);
    }

    byte[] encode(KeyState state) throws IOException {
      out.clear();
      out.writeByte(FORMAT);
      write(version, state.version);
      out.writeInt(state.places.size());
      for (Place place : state.places) {
        for (int at = 0; at < partition.size(); at++) {
          write(partition.get(at), place.partition[at]);
        }
        write(version, place.version);
        out.writeUTF(place.fileId == null ? "" : place.fileId);
      }
      out.writeShort(state.columnVersions.length);
      for (Object each : state.columnVersions) {
        write(version, each);
      }
      write(row, state.removal);
      write(row, state.replacement);
      return out.getCopyOfBuffer();
    }

    /** Null is a key that is not known. */
    KeyState decode(byte[] bytes) throws IOException {
      KeyState state = new KeyState();
      if (bytes == null) {
        return state;
      }
      in.setBuffer(bytes);
      if (in.readByte() != FORMAT) {
        throw new IOException("A newer pulumi-flink-hudi wrote this job's state. Upgrade the package.");
      }
      state.version = read(version);
      for (int left = in.readInt(); left > 0; left--) {
        state.places.add(readPlace());
      }
      state.columnVersions = new Object[in.readUnsignedShort()];
      for (int at = 0; at < state.columnVersions.length; at++) {
        state.columnVersions[at] = read(version);
      }
      state.removal = (RowData) read(row);
      state.replacement = (RowData) read(row);
      return state;
    }

    private Place readPlace() throws IOException {
      Place place = new Place(new Object[partition.size()]);
      for (int at = 0; at < partition.size(); at++) {
        place.partition[at] = read(partition.get(at));
      }
      place.version = read(version);
      String fileId = in.readUTF();
      place.fileId = fileId.isEmpty() ? null : fileId;
      return place;
    }

    private void write(TypeSerializer<Object> serializer, Object value) throws IOException {
      out.writeBoolean(value != null);
      if (value != null) {
        serializer.serialize(value, out);
      }
    }

    private Object read(TypeSerializer<Object> serializer) throws IOException {
      return in.readBoolean() ? serializer.deserialize(in) : null;
    }
  }
}
