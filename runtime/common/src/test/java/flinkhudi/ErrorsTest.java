package flinkhudi;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** An exception on one line. */
class ErrorsTest {
  @Test
  void joinsTheOutermostAndInnermostMessages() {
    Throwable root = new IOException("disk\n  full");
    assertEquals("IOException: disk full", Errors.describe(root));
    assertEquals("cannot save: IOException: disk full",
        Errors.describe(new RuntimeException("cannot save", new IllegalStateException("between", root))));
  }

  @Test
  void leavesOutWrappersThatAddNothing() {
    Throwable root = new IOException("gone");
    assertEquals("IOException: gone", Errors.describe(new RuntimeException(root)));
    assertEquals("IOException: gone", Errors.describe(new RuntimeException("it is gone", root)));
    assertEquals("NullPointerException", Errors.describe(new NullPointerException()));
  }

  @Test
  void showsARefusalAlone() {
    Refusal refusal = new Refusal("Do this.");
    Throwable wrapped = new RuntimeException("job failed", refusal);
    assertEquals("Do this.", Errors.describe(wrapped));
    assertEquals(Optional.of(refusal), Errors.refusalIn(wrapped));
    assertEquals(Optional.empty(), Errors.refusalIn(new IOException()));
  }

  @Test
  void endsOnACycleOfCauses() {
    Exception first = new Exception("first");
    first.initCause(new Exception("second", first));
    assertEquals(20, Errors.chain(first).size());
  }
}
