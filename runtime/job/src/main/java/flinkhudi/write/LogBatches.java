package flinkhudi.write;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Internals;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.flink.configuration.Configuration;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.OptionsResolver;
import org.apache.hudi.sink.StreamWriteFunction;

/**
 * Limits the rows that Hudi 1.2 writes into one log file. Its own limit is in bytes of its compact buffer, and it makes
 * objects of all those rows at once, which for narrow rows need more heap than the whole buffer.
 */
final class LogBatches {
  /** Few enough that their objects are gone before Java's collector has to copy them. More would make fewer files. */
  private static final int ROWS = 32_768;
  private static final String WRITE = "writeFunction";

  private final Object function;
  private final Object write;
  private final Method merge;
  /** The function's own. Its merge asks them each time whether to do anything. */
  private final Configuration options;
  private final boolean merges;

  private LogBatches(Object function, Method merge) {
    this.function = function;
    this.merge = merge;
    write = Internals.get(function, WRITE);
    options = (Configuration) Internals.get(function, "config");
    merges = options.get(FlinkOptions.PRE_COMBINE);
  }

  static void limit(Object function, Configuration options) {
    if (!HUDI.buffersRowsInPages() || !(function instanceof StreamWriteFunction)
        || !OptionsResolver.isMorTable(options) || OptionsResolver.isInsertOverwrite(options)) {
      return;
    }
    Method merge = MethodUtils.getMatchingMethod(function.getClass(), "deduplicateRecordsIfNeeded", Iterator.class);
    // A release that writes in another way is left to it.
    if (merge != null && Internals.has(function, WRITE) && takesRowsFirst(Internals.get(function, WRITE))) {
      merge.setAccessible(true);
      new LogBatches(function, merge).install();
    }
  }

  private static boolean takesRowsFirst(Object write) {
    return Stream.of(write.getClass().getInterfaces()).flatMap(type -> Stream.of(type.getMethods())).allMatch(method ->
        method.getParameterCount() > 0 && method.getParameterTypes()[0] == Iterator.class
            && method.getReturnType() == List.class);
  }

  private void install() {
    options.set(FlinkOptions.PRE_COMBINE, false);
    Internals.set(function, WRITE, Proxy.newProxyInstance(write.getClass().getClassLoader(),
        write.getClass().getInterfaces(), (self, method, arguments) -> inBatches(method, arguments)));
  }

  /** The first argument has a file group's rows in the order of their arrival, as do batches that Hudi cuts itself. */
  private List<Object> inBatches(Method method, Object[] arguments) throws Exception {
    method.setAccessible(true);
    Iterator<?> buffered = (Iterator<?>) arguments[0];
    List<Object> statuses = new ArrayList<>();
    while (buffered.hasNext()) {
      List<Object> batch = new ArrayList<>();
      while (batch.size() < ROWS && buffered.hasNext()) {
        batch.add(buffered.next());
      }
      options.set(FlinkOptions.PRE_COMBINE, merges);
      arguments[0] = Internals.invoke(merge, function, batch.iterator());
      options.set(FlinkOptions.PRE_COMBINE, false);
      statuses.addAll((List<?>) Internals.invoke(method, write, arguments));
    }
    return statuses;
  }
}
