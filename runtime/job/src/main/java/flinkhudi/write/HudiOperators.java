package flinkhudi.write;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Internals;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.flink.api.dag.Transformation;
import org.apache.hudi.sink.utils.Pipelines;

/**
 * Makes a savepoint fit every patch release of Hudi 0.14. Those after 0.14.0 put a number into the operator ids of a
 * job's second and later tables, and give some operators a maximum parallelism of 1. Flink refuses a savepoint over
 * either change, so both are undone here.
 */
public final class HudiOperators {
  private static final String SINGLETONS =
      "(?s)((compact|cluster)_plan_generate|(compact|clustering)_commit|clean_commits|split_monitor).*";

  private HudiOperators() {
  }

  public static void keepIdentities(List<Transformation<?>> sinks) {
    List<Transformation<?>> steps =
        sinks.stream().flatMap(sink -> sink.getTransitivePredecessors().stream()).collect(Collectors.toList());
    // Only a job with an operator of Hudi's is sure to have its jar.
    if (steps.stream().noneMatch(step -> String.valueOf(step.getUid()).startsWith("uid_"))
        || HUDI.alwaysNumbersOperators()) {
      return;
    }
    Map<String, Integer> counts = counts();
    for (Transformation<?> step : steps) {
      if (step.getName().matches(SINGLETONS) && step.getMaxParallelism() == 1) {
        Internals.set(step, "maxParallelism", -1);
      }
      counts.forEach((kind, count) -> dropNumber(step, "uid_" + kind + "_", count));
    }
  }

  private static void dropNumber(Transformation<?> step, String prefix, int count) {
    for (int number = 1; number < count; number++) {
      String numbered = prefix + number + "_";
      if (String.valueOf(step.getUid()).startsWith(numbered)) {
        step.setUid(prefix + step.getUid().substring(numbered.length()));
        return;
      }
    }
  }

  /** How many operators of each kind Hudi has numbered. */
  @SuppressWarnings("unchecked")
  private static Map<String, Integer> counts() {
    Field counters = FieldUtils.getField(Pipelines.class, "OPERATOR_COUNTERS", true);
    return counters == null ? Map.of() : (Map<String, Integer>) Internals.get(new Pipelines(), counters.getName());
  }
}
