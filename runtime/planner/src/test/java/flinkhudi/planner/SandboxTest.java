package flinkhudi.planner;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** What a connector may do while it is planned. The sandbox is only asked here, and not installed. */
class SandboxTest {
  private final Sandbox sandbox = new Sandbox(Path.of("/scratch/run"));

  private static String denial(Executable call) {
    return assertThrows(SecurityException.class, call).getMessage();
  }

  @Test
  void letsFilesChangeOnlyInTheScratchFolder() {
    sandbox.checkWrite("/scratch/run/table/file");
    sandbox.checkRead("/data/table");
    assertEquals("change a file", denial(() -> sandbox.checkWrite("/scratch/run/../other")));
    assertEquals("change a file", denial(() -> sandbox.checkDelete("/scratch/running")));
  }

  @Test
  void deniesTheNetworkAndOtherPrograms() {
    sandbox.checkExec("chmod");
    assertEquals("run a program", denial(() -> sandbox.checkExec("sh")));
    assertEquals("use the network", denial(() -> sandbox.checkListen(0)));
  }
}
