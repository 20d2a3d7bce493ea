package flinkhudi.state;

import flinkhudi.Errors;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.state.DefaultOperatorStateBackend;
import org.apache.flink.runtime.state.DefaultOperatorStateBackendBuilder;
import org.apache.flink.runtime.state.OperatorStateHandle;
import org.apache.flink.runtime.state.StreamStateHandle;
import org.apache.flink.runtime.state.filesystem.AbstractFsCheckpointStorageAccess;

/** Reads what operators keep in a checkpoint or a savepoint, without restoring a job from it. */
public final class SavedOperators {
  private static final ClassLoader CLASSES = SavedOperators.class.getClassLoader();

  private final Collection<OperatorState> operators;

  public SavedOperators(String folder) throws IOException {
    StreamStateHandle file = AbstractFsCheckpointStorageAccess.resolveCheckpointPointer(folder).getMetadataHandle();
    try (DataInputStream in = new DataInputStream(file.openInputStream())) {
      operators = Checkpoints.loadCheckpointMetadata(in, CLASSES, folder).getOperatorStates();
    }
  }

  IntStream maxParallelisms() {
    return operators.stream().mapToInt(OperatorState::getMaxParallelism);
  }

  /** The entries of every operator's list of this name. */
  public <T> List<T> entries(ListStateDescriptor<T> list) throws IOException {
    List<T> entries = new ArrayList<>();
    for (OperatorState operator : operators) {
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
    return operators.stream().filter(it -> it.getCoordinatorState() != null)
        .map(it -> it.getCoordinatorState().getData()).collect(Collectors.toList());
  }
}
