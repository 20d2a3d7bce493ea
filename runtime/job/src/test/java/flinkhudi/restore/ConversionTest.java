package flinkhudi.restore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.List;
import org.apache.flink.api.common.typeutils.base.ListSerializer;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.BigIntType;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.DoubleType;
import org.apache.flink.table.types.logical.FloatType;
import org.apache.flink.table.types.logical.IntType;
import org.apache.flink.table.types.logical.VarCharType;
import org.junit.jupiter.api.Test;

/** Stored rows under an operator's new columns. */
class ConversionTest {
  private static final RowDataSerializer STORED = new RowDataSerializer(new IntType(false), VarCharType.STRING_TYPE);
  private static final StringData NAME = StringData.fromString("longer than a field of its own");

  @Test
  void movesEachColumnAndGivesANewOneNull() {
    RowDataSerializer now = new RowDataSerializer(VarCharType.STRING_TYPE, new BigIntType(), new IntType());
    Object rows = Conversion.of(new ListSerializer<>(STORED), new ListSerializer<>(now), new int[] {1, -1, 0})
        .apply(List.of(GenericRowData.of(7, NAME)));
    // A join finds a row by its bytes.
    assertEquals(List.<RowData>of(now.toBinaryRow(GenericRowData.of(NAME, null, 7))), rows);
  }

  @Test
  void widensNumbers() {
    RowDataSerializer stored = new RowDataSerializer(new IntType(), new DecimalType(10, 2), new FloatType());
    RowDataSerializer now = new RowDataSerializer(new BigIntType(), new DecimalType(30, 2), new DoubleType());
    BigDecimal price = new BigDecimal("-12.34");
    assertEquals(now.toBinaryRow(GenericRowData.of(-7L, DecimalData.fromBigDecimal(price, 30, 2), null)),
        Conversion.of(stored, now, null).apply(GenericRowData.of(-7, DecimalData.fromBigDecimal(price, 10, 2), null)));
  }

  @Test
  void leavesRowsThatFitAndRowsOfAnotherType() {
    assertNull(Conversion.of(STORED, STORED.duplicate(), new int[] {0, 1}));
    assertNull(Conversion.of(STORED, new RowDataSerializer(new DoubleType(), VarCharType.STRING_TYPE), null));
  }

  @Test
  void notNullMakesNoDifferenceToAKey() {
    assertTrue(Conversion.haveSameBytes(STORED, new RowDataSerializer(new IntType(), VarCharType.STRING_TYPE)));
    assertFalse(Conversion.haveSameBytes(STORED, new RowDataSerializer(new BigIntType(), VarCharType.STRING_TYPE)));
  }
}
