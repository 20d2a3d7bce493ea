package flinkhudi.plan;

import static flinkhudi.Internals.call;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.delegation.Planner;

/** Takes the steps of {@link Planner#translate} one by one, to see the plan that they pass on. */
public final class Plan {
  private static final ConfigOption<Boolean> SHARED_SINKS =
      ConfigOptions.key("table.optimizer.reuse-sink-enabled").booleanType().defaultValue(false);

  /** Each comes after those that it reads. */
  public final List<Operator> operators;
  private final Planner planner;
  private final Object graph;

  /**
   * @param inserts The ModifyOperations of a streaming job.
   * @param before The operators whose state it goes on from. Null for state with no record of them, which fits only
   *     Flink's own plan.
   */
  public Plan(Planner planner, List<?> inserts, List<Operator> before) throws ReflectiveOperationException {
    this.planner = planner;
    TableConfig settings = (TableConfig) call(planner, "getTableConfig");
    // Flink 2.1 would give all INSERTs into one table one sink, so that a new INSERT could change another's operators.
    settings.set(SHARED_SINKS, settings.get(SHARED_SINKS));
    FirstRows.correct(planner.getClass().getClassLoader(), settings);
    call(planner, "beforeTranslation");
    List<Object> queries =
        inserts.stream().map(insert -> call(planner, "translateToRel", insert)).collect(Collectors.toList());
    Class<?> scala = planner.getClass().getClassLoader().loadClass("scala.collection.JavaConverters");
    Object optimized = call(planner, "optimize", MethodUtils.invokeStaticMethod(scala, "asScalaBuffer", queries));
    graph = call(planner, "translateToExecNodeGraph", optimized, false);
    boolean firesEarly = Stream.of("early", "late").anyMatch(when -> settings
        .get(ConfigOptions.key("table.exec.emit." + when + "-fire.enabled").booleanType().defaultValue(false)));
    List<Node> sinks = ((List<?>) call(graph, "getRootNodes")).stream().map(Node::new).collect(Collectors.toList());
    Scans.merge(sinks, table -> before != null && before.stream().filter(old -> Operator.SOURCE.equals(old.kind)
        && old.meaning.get(Aspect.INPUT.name()).equals(Term.hash(table))).count() < 2);
    operators = new PlanReader(firesEarly).read(sinks);
  }

  /** Has the connectors make their operators, which may open their tables. */
  @SuppressWarnings("unchecked")
  public List<Transformation<?>> translate() {
    List<Transformation<?>> sinks = (List<Transformation<?>>) call(planner, "translateToPlan", graph);
    call(planner, "afterTranslation");
    return sinks;
  }
}
