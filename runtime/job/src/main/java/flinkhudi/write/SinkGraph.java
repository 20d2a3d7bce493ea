package flinkhudi.write;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Internals;
import flinkhudi.repair.Feed;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamSink;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.SimpleOperatorFactory;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.streaming.api.transformations.PartitionTransformation;
import org.apache.flink.table.connector.ProviderContext;
import org.apache.flink.table.connector.sink.DataStreamSinkProvider;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.operators.sink.SinkUpsertMaterializer;
import org.apache.flink.table.runtime.operators.sink.StreamRecordTimestampInserter;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.RowType;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.OptionsResolver;
import org.apache.hudi.sink.common.AbstractStreamWriteFunction;
import org.apache.hudi.sink.common.AbstractWriteOperator;
import org.apache.hudi.table.HoodieTableSink;

/**
 * Has Hudi build its operators, and replaces some with ours. Flink derives the id of an operator with no uid from how
 * many come before it and from what is chained to it. Neither changes for any operator that has state, so a savepoint
 * fits with and without ours.
 */
final class SinkGraph {
  private final HoodieTableSink hudi;
  private final Configuration options;
  private final DynamicTableSink.Context context;
  private final RowCheck check;
  /** Null where Hudi alone orders a key's rows rightly. */
  private final KeyRules rules;
  private final boolean hasRepairs;
  /** The check, if no operator before the writer makes it. */
  private Admission leftToWriter;

  SinkGraph(HoodieTableSink hudi, DynamicTableSink.Context context, RowCheck check, JsonNode settings) {
    this.hudi = hudi;
    this.context = context;
    this.check = check;
    options = hudi.getConf();
    hasRepairs = settings.has("repairs");
    rules = settings.has("keyOrder") && "upsert".equalsIgnoreCase(options.get(FlinkOptions.OPERATION))
        ? rulesOf(settings.get("keyOrder"), options.get(FlinkOptions.CHANGELOG_ENABLED)) : null;
  }

  private KeyRules rulesOf(JsonNode settings, boolean keepsChangelog) {
    return settings.path("byLog").asBoolean()
        ? new LogRules(check, settings, keepsChangelog) : new KeyRules(check, settings, keepsChangelog);
  }

  /**
   * The rows that pass the check, laid out as the table is stored.
   *
   * @param declared The check of the rows as they come, if the table stores its columns otherwise. Else null.
   * @param always Whether to add an operator for the check where Flink has none to take the place of.
   */
  DataStream<RowData> admitted(DataStream<RowData> given, RowCheck declared, boolean always) {
    Admission admission = new Admission(check, rules != null);
    boolean enforced = replaceEnforcer(given.getTransformation(),
        declared == null ? admission : new Admission(declared, rules != null));
    DataStream<RowData> rows = declared == null ? given
        : given.map(new Arrangement(declared.columns, check.columns), InternalTypeInfo.of(check.columns.type))
            .name("arrangement").setParallelism(given.getParallelism());
    leftToWriter = enforced || always ? null : admission;
    return enforced || !always ? rows
        : rows.transform("admission", rows.getType(), new Admission.Operator(admission, null))
            .setParallelism(rows.getParallelism());
  }

  DataStreamSink<?> build(ProviderContext provider, DataStream<RowData> given, RowCheck declared) {
    boolean appends = OptionsResolver.isAppendMode(options) && !OptionsResolver.isBulkInsertOperation(options);
    DataStream<RowData> admitted = admitted(given, declared, !appends);
    DataStream<RowData> fed = !hasRepairs ? admitted : admitted
        .transform("repairs", admitted.getType(), new Feed(options, check)).setParallelism(admitted.getParallelism());
    DataStreamSink<?> sink = ((DataStreamSinkProvider) hudi.getSinkRuntimeProvider(prepare(given)))
        .consumeDataStream(provider, new Input(fed));
    sink.getTransformation().getTransitivePredecessors().stream().distinct()
        .filter(step -> operatorOf(step) instanceof AbstractWriteOperator)
        .forEach(step -> replaceWriter(step, leftToWriter));
    sink.getTransformation().getTransitivePredecessors()
        .forEach(step -> ForgetfulIndex.replace(step, operatorOf(step), options));
    if (HUDI.sendsRecordsThroughKryo()
        && !given.getExecutionEnvironment().getCheckpointConfig().isUnalignedCheckpointsEnabled()) {
      RecordType.giveTo(sink.getTransformation().getTransitivePredecessors());
    }
    return sink;
  }

  private void replaceWriter(Transformation<?> step, Admission admission) {
    Object function = ((AbstractWriteOperator<?>) operatorOf(step)).getUserFunction();
    // A batch job has no checkpoints. The tasks that write a record-level index report to Hudi's coordinator too.
    boolean recovers = !context.isBounded() && !options.get(FlinkOptions.INDEX_TYPE).endsWith("RECORD_LEVEL_INDEX");
    if (function instanceof AbstractStreamWriteFunction) {
      Internals.set(step, "operatorFactory",
          Writer.factory((AbstractStreamWriteFunction<?>) function, options, admission, recovers));
    }
  }

  /**
   * Finds Flink's NOT NULL check among the operators between the query and this sink, and puts the admission before it.
   * False if there is none.
   */
  @SuppressWarnings("unchecked")
  private static boolean replaceEnforcer(Transformation<?> last, Admission admission) {
    Object operator = operatorOf(last);
    // By name, since Flink 2 has it in another package.
    if (operator != null && "ConstraintEnforcer".equals(operator.getClass().getSimpleName())) {
      Internals.set(last, "operatorFactory", SimpleOperatorFactory.of(
          new Admission.Operator(admission, (OneInputStreamOperator<RowData, RowData>) operator)));
      return true;
    }
    return (operator instanceof SinkUpsertMaterializer || operator instanceof StreamRecordTimestampInserter
        || last instanceof PartitionTransformation) && replaceEnforcer(last.getInputs().get(0), admission);
  }

  private static Object operatorOf(Transformation<?> step) {
    Object factory =
        step instanceof OneInputTransformation ? ((OneInputTransformation<?, ?>) step).getOperatorFactory() : null;
    return factory instanceof SimpleOperatorFactory ? ((SimpleOperatorFactory<?>) factory).getOperator() : null;
  }

  /** {@link KeyOrder} loads the state index and moves the rows, so Hudi must do neither, and keep its rows in order. */
  private DynamicTableSink.Context prepare(DataStream<RowData> rows) {
    if (rules == null || rules.onlyForErasures) {
      return context;
    }
    if ("FLINK_STATE".equalsIgnoreCase(options.get(FlinkOptions.INDEX_TYPE))) {
      options.set(FlinkOptions.INDEX_GLOBAL_ENABLED, false);
      options.set(FlinkOptions.INDEX_PARTITION_REGEX, "(?!)");
    }
    if (!context.isBounded()) {
      return context;
    }
    // A batch job would sort by key, keep one key's state at a time, and load the index as each partition is met.
    rows.getExecutionEnvironment().configure(new Configuration()
        .set(ExecutionOptions.SORT_INPUTS, false).set(ExecutionOptions.USE_BATCH_STATE_BACKEND, false));
    options.set(FlinkOptions.INDEX_BOOTSTRAP_ENABLED, false);
    return (DynamicTableSink.Context) Internals.proxy(context, (self, method, arguments) ->
        "isBounded".equals(method.getName()) ? (Object) false : Internals.invoke(method, context, arguments));
  }

  /** The stream that Hudi is given. Its one map turns rows into records. */
  private final class Input extends DataStream<RowData> {
    Input(DataStream<RowData> rows) {
      super(rows.getExecutionEnvironment(), rows.getTransformation());
    }

    /**
     * The operator has the same uid with and without {@link KeyOrder}, so that a savepoint of the one fits the other.
     */
    @Override
    public <R> SingleOutputStreamOperator<R> map(MapFunction<RowData, R> toRecord, TypeInformation<R> type) {
      String uid = "flink-hudi-keys:" + check.table;
      if (rules == null) {
        return super.map(toRecord, type).uid(uid);
      }
      KeyedStream<RowData, RowData> keyed = keyed();
      StoredKeys stored = new StoredKeys(options, rules, !context.isBounded());
      return keyed.transform("keys", type, new KeyOrder<>(toRecord, rules, stored, keyed.getKeySelector())).uid(uid);
    }

    /** Behind Flink's materializer the rows are keyed already, and what follows it must stay chained to it. */
    @SuppressWarnings("unchecked")
    private KeyedStream<RowData, RowData> keyed() {
      if (operatorOf(transformation) instanceof SinkUpsertMaterializer) {
        OneInputTransformation<RowData, ?> materializer = (OneInputTransformation<RowData, ?>) transformation;
        return DataStreamUtils.reinterpretAsKeyedStream(this,
            (KeySelector<RowData, RowData>) materializer.getStateKeySelector(),
            (TypeInformation<RowData>) materializer.getStateKeyType());
      }
      RowType keyType = RowType.of(check.columns.typesAt(check.columns.key));
      return keyBy(keyOf(check.columns, new RowDataSerializer(keyType)), InternalTypeInfo.of(keyType));
    }
  }

  /** As the planner's own keys are, so that the state fits with and without a materializer. */
  private static KeySelector<RowData, RowData> keyOf(Columns columns, RowDataSerializer binary) {
    return row -> binary.toBinaryRow(GenericRowData.of(columns.get(row, columns.key))).copy();
  }
}
