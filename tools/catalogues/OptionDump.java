import java.io.InputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.FallbackKey;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;

/**
 * Prints a line of JSON for each option that the given jars declare: in a constant of Flink's ConfigOption or Hudi's
 * ConfigProperty, or through a table factory. The jars, and all that they need, are on the class path.
 */
public final class OptionDump {
    private static final String HUDI_PROPERTY = "org.apache.hudi.common.config.ConfigProperty";
    private static final String FACTORY = "org.apache.flink.table.factories.Factory";
    private static final ObjectMapper JSON = new ObjectMapper();

    public static void main(String[] jars) throws Exception {
        for (String jar : jars) {
            try (ZipFile zip = new ZipFile(jar)) {
                for (ZipEntry entry : Collections.list(zip.entries())) {
                    String name = entry.getName();
                    if (name.equals("META-INF/services/" + FACTORY)) {
                        dumpFactories(jar, text(zip, entry));
                    } else if (mayDeclareOptions(name) && namesAnOptionType(text(zip, entry))) {
                        dumpConstants(jar, name.replaceAll("\\.class$", "").replace('/', '.'));
                    }
                }
            }
        }
        // A class may have started a thread as it was loaded.
        System.exit(0);
    }

    private static boolean mayDeclareOptions(String entry) {
        return entry.matches("org/apache/(flink|hudi)/.*\\.class") && !entry.matches(".*/(shaded|org|com)/.*");
    }

    private static boolean namesAnOptionType(String bytes) {
        return bytes.contains("/configuration/ConfigOption;") || bytes.contains("/config/ConfigProperty;");
    }

    private static String text(ZipFile zip, ZipEntry entry) throws Exception {
        try (InputStream in = zip.getInputStream(entry)) {
            return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
        }
    }

    private static void dumpConstants(String jar, String className) throws Exception {
        try {
            Class<?> owner = Class.forName(className, false, OptionDump.class.getClassLoader());
            for (Field field : owner.getDeclaredFields()) {
                boolean flink = field.getType() == ConfigOption.class;
                boolean constant = Modifier.isStatic(field.getModifiers());
                // A Scala object keeps its constants in its one instance.
                boolean reachable = constant || className.endsWith("$");
                if (!reachable || !(flink || field.getType().getName().equals(HUDI_PROPERTY))) {
                    continue;
                }
                field.setAccessible(true);
                Object option = field.get(constant ? null : owner.getField("MODULE$").get(null));
                if (option != null) {
                    Map<String, Object> row = flink ? describe((ConfigOption<?>) option) : describeHudi(option, field);
                    row.put("deprecated", field.isAnnotationPresent(Deprecated.class) || owner.isAnnotationPresent(Deprecated.class));
                    print(jar, "class", className, row);
                }
            }
        } catch (LinkageError missing) {
            // The class needs Hive or a cloud SDK, which pods do not have either.
            System.err.println("Skipped " + className + ": " + missing);
        }
    }

    private static void dumpFactories(String jar, String services) throws Exception {
        for (String line : services.split("\n")) {
            String className = line.replaceAll("#.*", "").trim();
            if (!className.matches(".*(Table|Format)Factory")) {
                continue;
            }
            Object factory = Class.forName(className).getConstructor().newInstance();
            for (String method : List.of("requiredOptions", "optionalOptions")) {
                for (Object option : (Set<?>) call(factory, method)) {
                    print(jar, "factory", (String) call(factory, "factoryIdentifier"), describe((ConfigOption<?>) option));
                }
            }
        }
    }

    private static Map<String, Object> describe(ConfigOption<?> option) throws Exception {
        Class<?> type = (Class<?>) call(option, "getClazz");
        List<String> aliases = new ArrayList<>();
        for (FallbackKey fallback : option.fallbackKeys()) {
            aliases.add(fallback.getKey());
        }
        Map<String, Object> row = row(option.key(), type, option.defaultValue(), aliases);
        row.put("list", call(option, "isList"));
        return row;
    }

    /** Hudi keeps every value as text. The constant's declared type is all that says how it will be read. */
    private static Map<String, Object> describeHudi(Object property, Field field) throws Exception {
        Object value = (Boolean) call(property, "hasDefaultValue") ? call(property, "defaultValue") : null;
        Class<?> type = value == null ? declaredType(field) : value instanceof Enum ? String.class : value.getClass();
        List<String> aliases = new ArrayList<>();
        for (Object alias : (Collection<?>) call(property, "getAlternatives")) {
            aliases.add((String) alias);
        }
        Map<String, Object> row = row((String) call(property, "key"), type, value, aliases);
        Field valid = property.getClass().getDeclaredField("validValues");
        valid.setAccessible(true);
        Object[] values = ((Collection<?>) valid.get(property)).stream().map(String::valueOf).sorted().toArray();
        row.put("values", values.length > 0 ? values : documentedValues((String) call(property, "doc")));
        row.put("core", true);
        return row;
    }

    /** A property that takes an enum's names has that enum's class at the start of its documentation. */
    private static Object[] documentedValues(String doc) throws Exception {
        Matcher named = Pattern.compile("(?m)^(org\\.apache\\.hudi\\.[\\w.$]+): ").matcher(doc);
        Object[] constants = named.find() ? Class.forName(named.group(1)).getEnumConstants() : new Object[0];
        return List.of(constants).stream().map(each -> ((Enum<?>) each).name()).toArray();
    }

    private static Class<?> declaredType(Field field) throws Exception {
        String name = field.getGenericType().getTypeName().replaceAll(".*<(.*)>", "$1");
        return name.startsWith("java.lang.") ? Class.forName(name) : String.class;
    }

    private static Map<String, Object> row(String key, Class<?> type, Object value, List<String> aliases) {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("key", key);
        row.put("type", type.isEnum() ? "Enum" : type.getSimpleName());
        row.put("default", value == null ? null : show(value));
        row.put("aliases", aliases);
        if (type.isEnum()) {
            row.put("values", List.of(type.getEnumConstants()).stream().map(Object::toString).toArray());
        }
        return row;
    }

    /** As a user would write it. */
    private static String show(Object value) {
        if (value instanceof Duration) {
            Duration duration = (Duration) value;
            return duration.getSeconds() > Long.MAX_VALUE / 1000 ? Long.MAX_VALUE + " ms" : duration.toMillis() + " ms";
        } else if (value instanceof MemorySize) {
            return ((MemorySize) value).getBytes() + " b";
        } else if (value instanceof Collection) {
            return ((Collection<?>) value).stream().map(OptionDump::show).collect(Collectors.joining(";"));
        } else if (value instanceof Map) {
            return new TreeMap<>((Map<?, ?>) value)
                    .entrySet().stream().map(each -> each.getKey() + ":" + each.getValue()).collect(Collectors.joining(","));
        }
        return value.toString();
    }

    private static Object call(Object target, String name) throws Exception {
        Method method;
        try {
            method = target.getClass().getMethod(name);
        } catch (NoSuchMethodException hidden) {
            method = target.getClass().getDeclaredMethod(name);
        }
        method.setAccessible(true);
        return method.invoke(target);
    }

    private static void print(String jar, String through, String owner, Map<String, Object> row) throws Exception {
        row.put("jar", jar);
        row.put(through, owner);
        System.out.println(JSON.writeValueAsString(row));
    }
}
