package flinkhudi;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.lang3.ClassUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.table.connector.source.DataStreamScanProvider;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.table.data.RowData;

/**
 * Reflection and proxies, for the parts of Flink's and Hudi's connectors that have no public way to be changed, or
 * whose types differ between releases.
 */
public final class Internals {
  private Internals() {
  }

  public static Object get(Object holder, String name) {
    try {
      return field(holder, name).get(holder);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  public static void set(Object holder, String name, Object value) {
    try {
      field(holder, name).set(holder, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Whether this release of the holder's class has the field. */
  public static boolean has(Object holder, String name) {
    return FieldUtils.getField(holder.getClass(), name, true) != null;
  }

  private static Field field(Object holder, String name) {
    Field field = FieldUtils.getField(holder.getClass(), name, true);
    if (field == null) {
      throw new Refusal(holder.getClass().getName() + " has no " + name + ", so it is not of a release that this"
          + " package supports. Use the jars that it lists for the job's versions.");
    }
    // That lets a public field be set although it is final.
    field.setAccessible(true);
    return field;
  }

  /** Calls the method, and throws what that throws. */
  public static Object invoke(Method method, Object target, Object... arguments) throws Exception {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof Error) {
        throw (Error) e.getCause();
      }
      throw (Exception) e.getCause();
    }
  }

  /** Calls a public method of a class that the job cannot see. */
  public static Object call(Object target, String method, Object... arguments) {
    try {
      return MethodUtils.invokeMethod(target, method, arguments);
    } catch (InvocationTargetException e) {
      return ExceptionUtils.rethrow(e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** An object with all of the target's interfaces, by which the planner tells what a connector can do. */
  public static Object proxy(Object target, InvocationHandler handler, Class<?>... more) {
    return proxyOf(Stream.concat(ClassUtils.getAllInterfaces(target.getClass()).stream(), Stream.of(more)), handler);
  }

  static Object proxyOf(Stream<Class<?>> interfaces, InvocationHandler handler) {
    return Proxy.newProxyInstance(Internals.class.getClassLoader(), interfaces.distinct().toArray(Class<?>[]::new),
        handler);
  }

  /**
   * The source or sink, and any copy of it, with one method replaced. Flink's query plan stays as it was.
   *
   * @param instead Gets the connector, or its copy, and the method's one argument, or null.
   */
  public static Object changing(Object connector, String name, BinaryOperator<Object> instead) {
    return changing(connector, Void.class, name, instead);
  }

  /** @param otherRole Left out, for a class that is both a source and a sink. No proxy can have both kinds of copy. */
  public static Object changing(Object connector, Class<?> otherRole, String name, BinaryOperator<Object> instead) {
    Stream<Class<?>> interfaces =
        ClassUtils.getAllInterfaces(connector.getClass()).stream().filter(type -> !otherRole.isAssignableFrom(type));
    return proxyOf(interfaces, (self, method, arguments) -> {
      if (name.equals(method.getName())) {
        return instead.apply(connector, arguments == null ? null : arguments[0]);
      } else if ("equals".equals(method.getName())) {
        return self == arguments[0];
      }
      Object result = invoke(method, connector, arguments);
      return "copy".equals(method.getName()) ? changing(result, otherRole, name, instead) : result;
    });
  }

  /**
   * The source, made to pass {@code look} the transformation that it produces. Its provider must be a
   * DataStreamScanProvider.
   */
  public static DynamicTableSource afterProducing(DynamicTableSource source, Consumer<Transformation<RowData>> look) {
    return (DynamicTableSource) changing(source, "getScanRuntimeProvider", (own, scan) -> {
      DataStreamScanProvider provider =
          (DataStreamScanProvider) ((ScanTableSource) own).getScanRuntimeProvider((ScanTableSource.ScanContext) scan);
      return proxy(provider, (self, method, arguments) -> {
        Object result = invoke(method, provider, arguments);
        if (result instanceof DataStream) {
          @SuppressWarnings("unchecked")
          DataStream<RowData> stream = (DataStream<RowData>) result;
          look.accept(stream.getTransformation());
        }
        return result;
      });
    });
  }
}
