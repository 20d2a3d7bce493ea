package flinkhudi.state;

import flinkhudi.Errors;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.MasterState;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.state.DefaultOperatorStateBackend;
import org.apache.flink.runtime.state.DefaultOperatorStateBackendBuilder;
import org.apache.flink.runtime.state.OperatorStateHandle;
import org.apache.flink.runtime.state.StreamStateHandle;
import org.apache.flink.runtime.state.filesystem.AbstractFsCheckpointStorageAccess;

/** Reads what operators keep in a checkpoint or a savepoint, without restoring a job from it. */
public final class SavedOperators {
  private static final ClassLoader CLASSES = SavedOperators.class.getClassLoader();

  /** Flink 1 writes its metadata in the formats up to this one. */
  private static final int LAST_OF_FLINK_1 = 4;

  public final String folder;
  public final boolean isOfFlink1;
  private final CheckpointMetadata metadata;

  public SavedOperators(String folder) throws IOException {
    this.folder = folder;
    StreamStateHandle file = AbstractFsCheckpointStorageAccess.resolveCheckpointPointer(folder).getMetadataHandle();
    try (DataInputStream in = new DataInputStream(new BufferedInputStream(file.openInputStream()))) {
      in.mark(Long.BYTES);
      // The format's number follows a magic one.
      isOfFlink1 = (int) in.readLong() <= LAST_OF_FLINK_1;
      in.reset();
      metadata = Checkpoints.loadCheckpointMetadata(in, CLASSES, folder);
    }
  }

  public Collection<OperatorState> all() {
    return metadata.getOperatorStates();
  }

  /** Null if there is none. */
  public OperatorState of(OperatorID id) {
    return all().stream().filter(state -> state.getOperatorID().equals(id)).findFirst().orElse(null);
  }

  /** What a hook in the JobManager has saved. */
  public Optional<byte[]> ofHook(String name) {
    return metadata.getMasterStates().stream().filter(state -> state.name().equals(name)).map(MasterState::bytes)
        .findFirst();
  }

  /** The entries of every operator's list of this name. */
  public <T> List<T> entries(ListStateDescriptor<T> list) throws IOException {
    List<T> entries = new ArrayList<>();
    for (OperatorState operator : all()) {
      List<OperatorStateHandle> handles = operator.getStates().stream()
          .flatMap(subtask -> subtask.getManagedOperatorState().stream())
          .filter(handle -> handle.getStateNameToPartitionOffsets().containsKey(list.getName()))
          .collect(Collectors.toList());
      try (CloseableRegistry streams = new CloseableRegistry(); DefaultOperatorStateBackend restored =
          new DefaultOperatorStateBackendBuilder(CLASSES, new ExecutionConfig(), false, handles, streams).build()) {
        restored.getListState(list).get().forEach(entries::add);
      } catch (Exception e) {
        throw new IOException("cannot read " + list.getName() + ": " + Errors.describe(e), e);
      }
    }
    return entries;
  }

  /** What the operators' coordinators have saved, each in a format of its own. */
  public List<byte[]> ofCoordinators() {
    return all().stream().filter(it -> it.getCoordinatorState() != null)
        .map(it -> it.getCoordinatorState().getData()).collect(Collectors.toList());
  }
}
