package flinkhudi.restore;

import flinkhudi.Refusal;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.runtime.checkpoint.MasterTriggerRestoreHook;

/**
 * Runs in the JobManager. It adds the {@link Register} to every checkpoint, and makes sure that the state which Flink
 * restores is the one that the job was fitted to.
 */
final class RegisterHook
    implements MasterTriggerRestoreHook<byte[]>, MasterTriggerRestoreHook.Factory, SimpleVersionedSerializer<byte[]> {
  /** Savepoints hold this name. */
  static final String NAME = "flink-hudi-operators";
  private static final long serialVersionUID = 1L;

  private final byte[] own;
  /** Null if that state has none, or if no state was found. */
  private final byte[] expected;
  private final String ifUnexpected;
  /** Null unless the state does not fit. */
  private final String refusal;

  RegisterHook(byte[] own, byte[] expected, String ifUnexpected, String refusal) {
    this.own = own;
    this.expected = expected;
    this.ifUnexpected = ifUnexpected;
    this.refusal = refusal;
  }

  /**
   * Flink calls this before it restores anything. A refusal from here leaves a failed job in a running JobManager,
   * which the operator can update, and one from the runner's main would not.
   */
  @Override
  @SuppressWarnings("unchecked")
  public <V> MasterTriggerRestoreHook<V> create() {
    if (refusal != null) {
      throw new Refusal(refusal);
    }
    return (MasterTriggerRestoreHook<V>) this;
  }

  @Override
  public String getIdentifier() {
    return NAME;
  }

  @Override
  public CompletableFuture<byte[]> triggerCheckpoint(long checkpoint, long time, Executor executor) {
    return CompletableFuture.completedFuture(own);
  }

  @Override
  public void restoreCheckpoint(long checkpoint, byte[] restored) {
    if (!Arrays.equals(restored, own) && !Arrays.equals(restored, expected)) {
      throw new Refusal(ifUnexpected);
    }
  }

  @Override
  public SimpleVersionedSerializer<byte[]> createCheckpointDataSerializer() {
    return this;
  }

  @Override
  public int getVersion() {
    return 1;
  }

  @Override
  public byte[] serialize(byte[] register) {
    return register;
  }

  @Override
  public byte[] deserialize(int version, byte[] register) {
    return register;
  }
}
