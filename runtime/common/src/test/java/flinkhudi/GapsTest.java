package flinkhudi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Users' programs hold the names of gaps, so these values never change. */
class GapsTest {
  @Test
  void namesAGapByItsParts() {
    assertEquals("37536bcf8f7d", Gaps.hash("s3a://lake/orders", List.of("20240101000000000")));
    assertEquals("82e0954cd9a9", Gaps.hash("prefix", 7L));
  }

  @Test
  void stopsUnlessThatVeryGapIsAccepted() {
    Gaps gaps = new Gaps(List.of("aaa"));
    gaps.stopAt("aaa", "Rows are gone.", "To go on");
    assertEquals("Rows are gone. To go on, add this argument: acceptGaps: [\"bbb\"]",
        assertThrows(Refusal.class, () -> gaps.stopAt("bbb", "Rows are gone.", "To go on")).getMessage());
  }
}
