package flinkhudi.plan;

import static flinkhudi.Internals.call;

import flinkhudi.Internals;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.flink.table.api.PlannerConfig;
import org.apache.flink.table.api.TableConfig;

/**
 * Flink 2.1 takes every Top-1 for one that keeps a key's first row, and so never changes its result, unless it is
 * ordered by one column, descending. One by the lowest price does change it, and a sum behind it then counts both rows.
 * So when the planner asks that of a Top-1 which is not ordered by time, it is told that the last row is kept.
 */
final class FirstRows {
  private static final String PLANNER = "org.apache.flink.table.planner.";
  private static final String QUESTION = "keepLastDeduplicateRow";
  private static final String ORDER = "orderKey";

  private final ClassLoader loader;

  private FirstRows(ClassLoader loader) {
    this.loader = loader;
  }

  /** Wraps the optimizer's step that finds which nodes emit updates. */
  static void correct(ClassLoader planners, TableConfig settings) throws ReflectiveOperationException {
    FirstRows rows = new FirstRows(planners);
    if (Stream.of(rows.load("plan.utils.RankUtil").getMethods()).noneMatch(it -> QUESTION.equals(it.getName()))) {
      return;
    }
    Object chain =
        MethodUtils.invokeStaticMethod(rows.load("plan.optimize.program.FlinkStreamProgram"), "buildProgram", settings);
    Object last = ((Map<?, ?>) Internals.get(chain, "programMap")).get("physical_rewrite");
    for (Object step : (List<?>) Internals.get(last, "programs")) {
      Object program = Internals.get(step, "_1");
      if ("FlinkChangelogModeInferenceProgram".equals(program.getClass().getSimpleName())) {
        Internals.set(step, "_1", rows.proxy(program, (self, method, given) -> rows.infer(program, method, given)));
      }
    }
    Object builder = rows.load("calcite.CalciteConfigBuilder").getConstructor().newInstance();
    settings.setPlannerConfig((PlannerConfig) call(call(builder, "replaceStreamProgram", chain), "build"));
  }

  private Object infer(Object program, Method optimize, Object[] arguments) throws Exception {
    for (Object rank : ranksIn(arguments[0])) {
      Object order = Internals.get(rank, ORDER);
      Object input = call(call(rank, "getInput"), "getRowType");
      Object ranks = load("plan.utils.RankUtil$").getField("MODULE$").get(null);
      if (!(Boolean) MethodUtils.invokeMethod(ranks, true, "sortOnTimeAttributeOnly", order, input)) {
        Internals.set(rank, ORDER, proxy(order, new Order(order)));
      }
    }
    Object inferred = Internals.invoke(optimize, program, arguments);
    for (Object rank : ranksIn(inferred)) {
      if (Proxy.isProxyClass(Internals.get(rank, ORDER).getClass())) {
        Internals.set(rank, ORDER, ((Order) Proxy.getInvocationHandler(Internals.get(rank, ORDER))).real);
      }
    }
    return inferred;
  }

  private static Set<Object> ranksIn(Object node) {
    Set<Object> ranks = new HashSet<>();
    ((List<?>) call(node, "getInputs")).forEach(input -> ranks.addAll(ranksIn(input)));
    if ("StreamPhysicalRank".equals(node.getClass().getSimpleName())) {
      ranks.add(node);
    }
    return ranks;
  }

  private Class<?> load(String name) throws ClassNotFoundException {
    return loader.loadClass(PLANNER + name);
  }

  private Object proxy(Object target, InvocationHandler handler) {
    return Proxy.newProxyInstance(loader, target.getClass().getInterfaces(), handler);
  }

  /** A rank's order, which gives every other caller the truth. */
  private final class Order implements InvocationHandler {
    private final Object real;

    Order(Object real) {
      this.real = real;
    }

    @Override
    public Object invoke(Object self, Method method, Object[] arguments) throws Exception {
      Object answer = Internals.invoke(method, real, arguments);
      if (!"getFieldCollations".equals(method.getName()) || !StackWalker.getInstance()
          .walk(frames -> frames.limit(3).anyMatch(frame -> QUESTION.equals(frame.getMethodName())))) {
        return answer;
      }
      Class<?> directions = loader.loadClass("org.apache.calcite.rel.RelFieldCollation$Direction");
      return List.of(call(((List<?>) answer).get(0), "withDirection", directions.getField("DESCENDING").get(null)));
    }
  }
}
