package flinkhudi.maintenance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import flinkhudi.Refusal;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Who may maintain a table, and the fence that stops a run which no longer may. */
class LeaseTest {
  private final MemoryLeases api = new MemoryLeases();
  private Lease lease;

  private static String refusal(Executable call) {
    return assertThrows(Refusal.class, call).getMessage();
  }

  private Lease acquire() throws Exception {
    lease = Lease.acquire(api, "orders", () -> { });
    return lease;
  }

  private String holder() {
    return api.get("orders").at("/spec/holderIdentity").asText();
  }

  @AfterEach
  void endRenewals() {
    if (lease != null) {
      lease.release();
    }
  }

  @Test
  void takesAFreeLeaseForItsPodAndDeletesItAfterwards() throws Exception {
    assertTrue(acquire().isValid());
    assertTrue(holder().matches("pod_[0-9a-f-]{36}"), holder());
    assertEquals(30, api.get("orders").at("/spec/leaseDurationSeconds").asInt());
    assertEquals("[{\"apiVersion\":\"v1\",\"kind\":\"Pod\",\"name\":\"pod\",\"uid\":\"pod-uid\"}]",
        api.get("orders").at("/metadata/ownerReferences").toString());
    lease.release();
    assertNull(api.get("orders"));
    assertEquals("the Lease orders was released", refusal(new Fence(lease)::check));
  }

  @Test
  void leavesALeaseThatIsBeingRenewed() throws Exception {
    api.beforeGet = () -> api.holdAs("other", 30);
    assertNull(acquire());
  }

  @Test
  void takesALeaseThatStaysUnchangedForItsDuration() throws Exception {
    api.holdAs("dead", 1);
    assertNotNull(acquire());
    assertEquals("pod_", holder().substring(0, 4));
  }

  @Test
  void knowsItsOwnClaimAfterALostAnswer() throws Exception {
    api.lostAnswers = 1;
    List<String> checks = new ArrayList<>();
    lease = Lease.acquire(api, "orders", () -> checks.add("check"));
    assertTrue(lease.isValid());
    assertEquals(2, checks.size());
  }

  @Test
  void refusesToWaitForAStrangersLongLease() {
    api.holdAs("stranger", 3600);
    assertEquals("the Lease orders is held by stranger for 3600 s, which is not a maintenance run's doing. Delete the"
        + " Lease once that holder has stopped.", refusal(this::acquire));
  }

  @Test
  void stopsAtALeaseThatWasTakenAndLeavesItThere() throws Exception {
    Fence fence = new Fence(acquire());
    fence.confirm();
    api.holdAs("other", 30);
    assertEquals("the Lease orders was taken by other", refusal(fence::confirm));
    lease.release();
    assertEquals("other", holder());
  }

  @Test
  void stopsAtALeaseThatWasDeletedAndDoesNotCreateItAgain() throws Exception {
    Fence fence = new Fence(acquire());
    api.clear();
    assertEquals("the Lease orders was deleted", refusal(fence::confirm));
    assertNull(api.get("orders"));
  }

  @Test
  void stopsAtAClosedFenceWhileTheLeaseHolds() throws Exception {
    Fence fence = new Fence(acquire());
    fence.close("not finished after 5 s");
    assertEquals("not finished after 5 s", refusal(fence::check));
    assertTrue(lease.isValid());
  }
}
