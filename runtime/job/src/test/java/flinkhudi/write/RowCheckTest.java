package flinkhudi.write;

import static org.junit.jupiter.api.Assertions.assertEquals;

import flinkhudi.BadValue;
import java.util.Map;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.types.RowKind;
import org.junit.jupiter.api.Test;

/** The keys, partition values and NULLs that a Hudi table would not give back as they came. */
class RowCheckTest {
  private static final Map<String, String> PLAIN = Map.of();
  private static final Map<String, String> ESCAPED = Map.of("hoodie.datasource.write.hive_style_partitioning", "true",
      "hoodie.datasource.write.partitionpath.urlencode", "true");
  private static final TimestampData MICROS = TimestampData.fromEpochMillis(0, 1000);

  /** The first sentence of the fault. */
  private static String fault(RowCheck check, Object... values) {
    BadValue fault = check.faultOf(Tables.row(RowKind.INSERT, values));
    return fault == null ? "none" : fault.getMessage().replaceFirst("The column (.*?)\\.( .*)?$", "$1");
  }

  private static String ofKey(String key, String first, String second) {
    return fault(Tables.check("a STRING, b STRING", key, "", PLAIN), first, second);
  }

  private static String ofTimeKey(String operation) {
    return fault(Tables.check("a TIMESTAMP(6)", "a", "", Map.of("write.operation", operation)), MICROS);
  }

  private static String ofPartition(Map<String, String> style, String value) {
    return fault(Tables.check("id INT, p STRING", "id", "p", style), 1, value)
        .replace("\"p\" is a partition column, ", "");
  }

  private static String ofValue(String type, Object value) {
    return fault(Tables.check("id INT, v " + type, "id", "", PLAIN), 1, value);
  }

  @Test
  void refusesAKeyThatHudiWouldConfuseWithAnother() {
    assertEquals("none", ofKey("a,b", "1,2", "x:y"));
    assertEquals("none", ofKey("a", "1,b:2", ""));
    assertEquals("\"a\" is in the table's key, and holds \",b:\", which Hudi puts before the next column, so that two"
        + " keys could become one",
        ofKey("a,b", "1,b:2", "3"));
    assertEquals("none", ofTimeKey("upsert"));
    assertEquals("\"a\" is in the table's key, and has microseconds, which Hudi leaves out of a key, so that two"
        + " keys could become one",
        ofTimeKey("bulk_insert"));
    assertEquals("\"b\" is in the table's key, and holds Hudi's word for an empty or a NULL part of a key, so that two"
        + " keys could become one",
        ofKey("a,b", "1", "__null__"));
  }

  @Test
  void refusesAnEmptyKey() {
    assertEquals("none", ofKey("a,b", "", "1"));
    assertEquals("\"a\" is empty, and Hudi cannot store a row with an empty key", ofKey("a,b", "", ""));
  }

  @Test
  void refusesAPartitionThatWouldBeReadAsNull() {
    assertEquals("none", ofPartition(ESCAPED, null));
    assertEquals("and is empty or Hudi's name for NULL, so it would be read as NULL", ofPartition(ESCAPED, ""));
    assertEquals("and is empty or Hudi's name for NULL, so it would be read as NULL",
        ofPartition(ESCAPED, "__HIVE_DEFAULT_PARTITION__"));
  }

  @Test
  void needsEscapedFoldersForSomeValues() {
    assertEquals("none none none",
        ofPartition(ESCAPED, "a/b") + " " + ofPartition(ESCAPED, "..") + " " + ofPartition(PLAIN, "100%"));
    assertEquals("and has a character that this table's folders do not escape", ofPartition(PLAIN, "a/b"));
    assertEquals("and has a character that this table's folders do not escape", ofPartition(PLAIN, "a%2Fb"));
    assertEquals("and names a folder that cannot be a partition of this table", ofPartition(PLAIN, ".."));
  }

  @Test
  void countsTheBytesOfTheEscapedFolder() {
    assertEquals("none", ofPartition(ESCAPED, "x".repeat(253)));
    assertEquals("and its folder's name would be over 255 bytes", ofPartition(ESCAPED, "x".repeat(254)));
    assertEquals("and its folder's name would be over 255 bytes", ofPartition(ESCAPED, "/".repeat(85)));
  }

  @Test
  void findsNullWhereItIsDeclaredNotNull() {
    assertEquals("\"v\" of t is NOT NULL, and would get NULL", ofValue("INT NOT NULL", null));
    assertEquals("none", ofValue("ARRAY<INT>", new GenericArrayData(new Integer[] {null})));
    assertEquals("\"v\" of t would get NULL as a map's key, or where it is declared NOT NULL",
        ofValue("ARRAY<INT NOT NULL>", new GenericArrayData(new Integer[] {null})));
  }
}
