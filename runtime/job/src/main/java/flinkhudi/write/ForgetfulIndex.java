package flinkhudi.write;

import flinkhudi.Internals;
import flinkhudi.hudi.TableNotes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Set;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.operators.SimpleOperatorFactory;
import org.apache.hudi.common.model.HoodieRecordLocation;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.HadoopConfigurations;
import org.apache.hudi.sink.partitioner.BucketAssignFunction;

/**
 * Hudi's state index, without the file groups of dropped partitions. Once expireAfter is lengthened or removed, their
 * keys can come again, and Hudi would write those into file groups that no reader sees.
 */
final class ForgetfulIndex<I, O> extends KeyedProcessOperator<Object, I, O> {
  private static final long serialVersionUID = 1L;
  private static final String STATE = "indexState";

  private final Configuration options;

  private ForgetfulIndex(KeyedProcessFunction<Object, I, O> hudi, Configuration options) {
    super(hudi);
    this.options = options;
  }

  /** Takes the step's place if that is this table's state index, and the table has had partitions dropped. */
  @SuppressWarnings("unchecked")
  static void replace(Transformation<?> step, Object operator, Configuration options) {
    Object function = operator instanceof KeyedProcessOperator
        ? ((KeyedProcessOperator<?, ?, ?>) operator).getUserFunction() : null;
    try {
      if (function instanceof BucketAssignFunction && !notesOf(options).list(TableNotes.DROPPED).isEmpty()
          && "FLINK_STATE".equalsIgnoreCase(options.get(FlinkOptions.INDEX_TYPE))) {
        Internals.set(step, "operatorFactory", SimpleOperatorFactory.of(
            new ForgetfulIndex<>((KeyedProcessFunction<Object, Object, Object>) function, options)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static TableNotes notesOf(Configuration options) throws IOException {
    return new TableNotes(options.get(FlinkOptions.PATH), HadoopConfigurations.getHadoopConf(options));
  }

  @Override
  public void open() throws Exception {
    super.open();
    TableNotes notes = notesOf(options);
    Set<String> dropped = new HashSet<>();
    for (String drop : notes.list(TableNotes.DROPPED)) {
      notes.read(TableNotes.DROPPED + "/" + drop).ifPresent(ids -> ids.lines().forEach(dropped::add));
    }
    Object holder = Internals.has(userFunction, STATE) ? userFunction : Internals.get(userFunction, "indexBackend");
    Object index = Internals.get(holder, STATE);
    Internals.set(holder, STATE, Internals.proxy(index, (self, method, arguments) -> {
      Object found = Internals.invoke(method, index, arguments);
      return found instanceof HoodieRecordLocation && dropped.contains(((HoodieRecordLocation) found).getFileId())
          ? null : found;
    }));
  }
}
