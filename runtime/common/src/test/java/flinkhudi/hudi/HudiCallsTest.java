package flinkhudi.hudi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;

/** Calls by name. */
class HudiCallsTest {
  @Test
  void choosesTheMethodThatTakesTheArguments() {
    assertEquals(1, HudiCalls.call("abc", "indexOf", "b"));
    assertEquals("true", HudiCalls.invoke(Boolean.class, null, "toString", true));
  }

  @Test
  void namesAMethodThatIsMissingOrFails() {
    assertEquals("this Hudi has no fitting String.indexOf; the supported versions are 0.14 and 1.2",
        assertThrows(IllegalStateException.class, () -> HudiCalls.call("abc", "indexOf", 1.5)).getMessage());
    Throwable failure =
        assertThrows(IllegalStateException.class, () -> HudiCalls.invoke(Long.class, null, "parseLong", "x"));
    assertEquals("Hudi's parseLong failed", failure.getMessage());
    assertEquals(NumberFormatException.class, failure.getCause().getClass());
  }
}
