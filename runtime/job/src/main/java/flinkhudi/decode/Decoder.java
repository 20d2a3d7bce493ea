package flinkhudi.decode;

import java.io.IOException;
import java.util.List;
import org.apache.flink.table.data.GenericRowData;

/** Reads one format's messages. It belongs to one thread. */
interface Decoder {
  /**
   * Adds the message's rows, if it has any.
   *
   * @throws flinkhudi.BadValue or an IOException for what the message holds, and anything else for other failures.
   */
  void decode(byte[] message, List<GenericRowData> rows) throws IOException;

  /** One of the format's own metadata values, for the message that was decoded last. */
  default Object metadata(String key) throws IOException {
    throw new IllegalArgumentException("This format has no metadata " + key);
  }
}
