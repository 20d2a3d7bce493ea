package flinkhudi.write;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.flink.Subtask;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.operators.coordination.OperatorCoordinator;
import org.apache.flink.runtime.operators.coordination.OperatorEventGateway;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.RowData;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.sink.common.AbstractWriteFunction;
import org.apache.hudi.sink.common.AbstractWriteOperator;
import org.apache.hudi.sink.common.WriteOperatorFactory;
import org.apache.hudi.sink.event.WriteMetadataEvent;

/**
 * Takes the place of Hudi's write operator, around Hudi's own function. A checkpoint moves the sources past rows that
 * Hudi commits only afterwards, so this keeps the list of their files in each checkpoint until the table has them.
 * Hudi keeps the last checkpoint's files alone. {@link Recovery} commits them after a failure.
 */
final class Writer<I> extends AbstractWriteOperator<I> {
  private static final long serialVersionUID = 1L;
  /** Savepoints hold these names. */
  static final String UNCOMMITTED = "flink-hudi-uncommitted";
  static final String HUDIS = "write-metadata-state";

  private final Configuration options;
  /** Null where an earlier operator checks the rows. */
  private final Admission admission;
  private final boolean recovers;

  private transient OperatorEventGateway coordinator;
  private transient List<WriteMetadataEvent> written;
  private transient ListState<WriteMetadataEvent> uncommitted;
  /** By it, an audit finds the commit that goes with a checkpoint's offsets. */
  private transient ListState<String> lastWrite;
  private transient WriteBuffer buffer;
  private transient IdleCheckpoints.Task idle;

  private Writer(AbstractWriteFunction<I> function, Configuration options, Admission admission, boolean recovers) {
    super(function);
    this.options = options;
    this.admission = admission;
    this.recovers = recovers;
  }

  /** @param recovers False leaves the commits after a failure to Hudi. */
  static <I> WriteOperatorFactory<I> factory(AbstractWriteFunction<I> function, Configuration options,
      Admission admission, boolean recovers) {
    Writer<I> writer = new Writer<>(function, options, admission, recovers);
    return recovers ? new Factory<>(options, writer) : WriteOperatorFactory.instance(options, writer);
  }

  @Override
  public void setOperatorEventGateway(OperatorEventGateway gateway) {
    coordinator = gateway;
    written = new ArrayList<>();
    super.setOperatorEventGateway(recovers ? event -> pass((WriteMetadataEvent) event) : gateway);
  }

  /**
   * Holds back the events that a task sends as it starts, since {@link Recommit} sends its own. The exception is an
   * empty one to a coordinator that keeps writes by checkpoint, which then discards those that no checkpoint has.
   */
  private void pass(WriteMetadataEvent event) {
    if (!event.isBootstrap() && !event.getWriteStatuses().isEmpty()) {
      written.add(event);
    }
    if (!event.isBootstrap() || HUDI.keepsWritesByCheckpoint() && event.getInstantTime().isEmpty()) {
      coordinator.sendEventToCoordinator(event);
    }
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    if (recovers) {
      uncommitted = events(context, UNCOMMITTED);
      lastWrite = context.getOperatorStateStore()
          .getListState(new ListStateDescriptor<>(HudiSinks.LAST_WRITE, StringSerializer.INSTANCE));
      coordinator.sendEventToCoordinator(new Recovery.Report(uncommitted.get(), events(context, HUDIS).get()));
      Recovery.await(getContainingTask().getEnvironment(), getOperatorID(), new Subtask(getRuntimeContext()).index);
    }
  }

  private static ListState<WriteMetadataEvent> events(StateInitializationContext context, String name)
      throws Exception {
    return context.getOperatorStateStore()
        .getListState(new ListStateDescriptor<>(name, TypeInformation.of(WriteMetadataEvent.class)));
  }

  @Override
  public void open() throws Exception {
    super.open();
    buffer = WriteBuffer.of(userFunction);
    LogBatches.limit(userFunction, options);
    idle = recovers ? IdleCheckpoints.Task.of(userFunction, options) : null;
  }

  @Override
  public void processElement(StreamRecord<I> element) throws Exception {
    if (admission == null || admission.admit((RowData) element.getValue()) != null) {
      if (idle != null) {
        idle.beforeRow(getContainingTask().getEnvironment(), getOperatorID());
      }
      super.processElement(element);
    }
    if (buffer != null) {
      buffer.repay();
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    if (!written.isEmpty()) {
      Commits commits = new Commits(options);
      written.removeIf(event -> !commits.awaits(event));
    }
    if (idle != null) {
      idle.beforeCheckpoint(context.getCheckpointId());
    }
    super.snapshotState(context);
    if (recovers) {
      uncommitted.update(written);
      if (!written.isEmpty()) {
        String time = written.get(written.size() - 1).getInstantTime();
        lastWrite.update(List.of(time + " " + options.get(FlinkOptions.PATH)));
      }
    }
  }

  private static final class Factory<I> extends WriteOperatorFactory<I> {
    private static final long serialVersionUID = 1L;

    private final Configuration options;

    Factory(Configuration options, Writer<I> writer) {
      super(options, writer);
      this.options = options;
    }

    @Override
    public OperatorCoordinator.Provider getCoordinatorProvider(String name, OperatorID id) {
      return new Recovery.Provider(super.getCoordinatorProvider(name, id), options);
    }
  }
}
