package flinkhudi.plan;

import flinkhudi.Internals;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.flink.table.expressions.FieldReferenceExpression;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.LogicalType;

/** Writes a node's settings as text, for the nodes that need no finer reading. Columns stand there by position. */
final class Settings {
  /** Fields that hold aliases, or that do not bear on the state. */
  private static final String IGNORED = "generateUpdateBefore|stateMetadataList|isBounded|alias|aliasAttribute|name"
      + "|operatorBaseClass|retainHeader|outputRankNumber";

  private Settings() {
  }

  static String of(Object value) {
    if (value instanceof Collection) {
      return listed(((Collection<?>) value).stream());
    } else if (value instanceof Map) {
      return ((Map<?, ?>) value).entrySet().stream().map(entry -> of(entry.getKey()) + "=" + of(entry.getValue()))
          .sorted().collect(Collectors.toList()).toString();
    } else if (value != null && value.getClass().isArray()) {
      return listed(IntStream.range(0, Array.getLength(value)).mapToObj(at -> Array.get(value, at)));
    } else if (value instanceof FieldReferenceExpression) {
      return "$" + ((FieldReferenceExpression) value).getFieldIndex();
    }
    return value == null || value instanceof Enum ? String.valueOf(value) : ofObject(value);
  }

  private static String ofObject(Object value) {
    String type = value.getClass().getName();
    // A row's type has aliases in it, and follows from its columns.
    if (value instanceof LogicalType || value instanceof DataType || type.matches(".*\\.(schema|rel\\.type)\\..*")) {
      return "";
    } else if (!type.matches("org\\.apache\\.flink\\.table\\.(planner\\.plan|runtime)\\..*")) {
      return value.toString();
    }
    return value.getClass().getSimpleName() + FieldUtils.getAllFieldsList(value.getClass()).stream()
        .filter(Settings::counts).map(Field::getName).sorted().map(name -> name + "=" + of(Internals.get(value, name)))
        .collect(Collectors.toList());
  }

  private static boolean counts(Field field) {
    return !Modifier.isStatic(field.getModifiers()) && !field.getName().matches(IGNORED)
        && !"ExecNodeBase".equals(field.getDeclaringClass().getSimpleName());
  }

  private static String listed(Stream<?> values) {
    return values.map(Settings::of).collect(Collectors.toList()).toString();
  }
}
