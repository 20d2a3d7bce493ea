package flinkhudi.flink;

import flinkhudi.Internals;
import org.apache.flink.api.common.functions.RuntimeContext;

/** One of an operator's parallel instances. Flink's own type for this is a class in 1.17, and later an interface. */
public final class Subtask {
  public final int index;
  public final int parallelism;
  public final int maxParallelism;
  /** 0 for the first. */
  public final int attempt;

  public Subtask(RuntimeContext context) {
    Object task = Internals.get(context, "taskInfo");
    index = (Integer) Internals.call(task, "getIndexOfThisSubtask");
    parallelism = (Integer) Internals.call(task, "getNumberOfParallelSubtasks");
    maxParallelism = (Integer) Internals.call(task, "getMaxNumberOfParallelSubtasks");
    attempt = (Integer) Internals.call(task, "getAttemptNumber");
  }
}
