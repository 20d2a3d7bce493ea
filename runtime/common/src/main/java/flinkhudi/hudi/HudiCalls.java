package flinkhudi.hudi;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Calls Hudi's methods by name. That is for those which Hudi 0.14, the release that the runtime is compiled against,
 * lacks or declares with other types.
 */
public final class HudiCalls {
  private HudiCalls() {
  }

  /** Calls the public method that takes these arguments. */
  public static Object call(Object target, String name, Object... arguments) {
    return invoke(target.getClass(), target, name, arguments);
  }

  /** The same, with a null target for a static method. The type's own methods need not be public. */
  public static Object invoke(Class<?> type, Object target, String name, Object... arguments) {
    for (Method method : ArrayUtils.addAll(type.getMethods(), type.getDeclaredMethods())) {
      if (method.getName().equals(name) && accepts(method.getParameterTypes(), arguments)) {
        try {
          method.setAccessible(true);
          return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
          throw new IllegalStateException("Hudi's " + name + " failed", e.getCause());
        } catch (IllegalAccessException e) {
          throw new IllegalStateException(e);
        }
      }
    }
    throw new IllegalStateException("this Hudi has no fitting " + type.getSimpleName() + "." + name
        + "; the supported versions are 0.14 and 1.2");
  }

  private static boolean accepts(Class<?>[] parameters, Object[] arguments) {
    boolean accepts = parameters.length == arguments.length;
    for (int index = 0; accepts && index < parameters.length; index++) {
      Class<?> type = parameters[index] == boolean.class ? Boolean.class : parameters[index];
      accepts = type.isInstance(arguments[index]);
    }
    return accepts;
  }
}
