import java.io.File;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessSpec;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessUtils;
import org.apache.flink.runtime.jobmanager.JobManagerProcessSpec;
import org.apache.flink.runtime.jobmanager.JobManagerProcessUtils;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.TableDescriptor;
import org.apache.flink.table.catalog.CatalogTable;
import org.apache.flink.table.catalog.Column;
import org.apache.flink.table.catalog.ObjectIdentifier;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.catalog.UniqueConstraint;
import org.apache.flink.table.factories.FactoryUtil;

/** Answers a file of questions, each `{ ask, options }`, with what Flink makes of them, or `{ refused }`. */
public final class ConfigurationProbe {
    @SuppressWarnings("unchecked")
    public static void main(String[] args) throws Exception {
        ObjectMapper json = new ObjectMapper();
        List<Object> answers = new ArrayList<>();
        for (Map<String, Object> question : (List<Map<String, Object>>) json.readValue(new File(args[0]), List.class)) {
            answers.add(attempt(() -> answer((String) question.get("ask"), (Map<String, String>) question.get("options"))));
        }
        json.writeValue(new File(args[1]), answers);
    }

    private static Object attempt(Callable<Object> answer) {
        try {
            return answer.call();
        } catch (Exception refusal) {
            Throwable cause = refusal;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            return Map.of("refused", cause.toString());
        }
    }

    private static Object answer(String ask, Map<String, String> options) throws Exception {
        Configuration configuration = Configuration.fromMap(options);
        switch (ask) {
            case "taskmanager":
                TaskExecutorProcessSpec task = TaskExecutorProcessUtils.processSpecFromConfig(configuration);
                return Map.of(
                        "overhead", task.getJvmOverheadSize().getBytes(),
                        "managed", task.getManagedMemorySize().getBytes(),
                        "network", task.getNetworkMemSize().getBytes(),
                        "taskHeap", task.getTaskHeapSize().getBytes());
            case "jobmanager":
                // No public method has the same name in every release.
                Method specOfJobManager = JobManagerProcessUtils.class.getDeclaredMethod("processSpecFromConfig", Configuration.class);
                specOfJobManager.setAccessible(true);
                JobManagerProcessSpec job = (JobManagerProcessSpec) specOfJobManager.invoke(null, configuration);
                return Map.of("overhead", job.getJvmOverheadSize().getBytes(), "heap", job.getJvmHeapMemorySize().getBytes());
            case "kafka":
                createSource(options);
                return Map.of();
            default:
                configuration.get(optionOfType(ask));
                return Map.of();
        }
    }

    private static ConfigOption<?> optionOfType(String type) {
        ConfigOptions.OptionBuilder key = ConfigOptions.key("value");
        Map<String, ConfigOptions.TypedConfigOptionBuilder<?>> types = Map.of(
                "boolean", key.booleanType(),
                "int", key.intType(),
                "long", key.longType(),
                "float", key.floatType(),
                "double", key.doubleType(),
                "string", key.stringType(),
                "duration", key.durationType(),
                "memory", key.memoryType(),
                "enum", key.enumType(RuntimeExecutionMode.class),
                "map", key.mapType());
        ConfigOptions.TypedConfigOptionBuilder<?> typed = types.get(type.replace("[]", ""));
        return type.endsWith("[]") ? typed.asList().noDefaultValue() : typed.noDefaultValue();
    }

    private static void createSource(Map<String, String> options) {
        boolean keyed = options.get("connector").equals("upsert-kafka");
        ResolvedSchema schema = new ResolvedSchema(
                List.of(Column.physical("id", DataTypes.STRING().notNull())),
                List.of(),
                keyed ? UniqueConstraint.primaryKey("key", List.of("id")) : null);
        CatalogTable table = TableDescriptor.forConnector("kafka").schema(Schema.newBuilder().fromResolvedSchema(schema).build())
                .build().toCatalogTable().copy(options);
        FactoryUtil.createDynamicTableSource(
                null,
                ObjectIdentifier.of("c", "d", "t"),
                new ResolvedCatalogTable(table, schema),
                Map.of(),
                new Configuration(),
                ConfigurationProbe.class.getClassLoader(),
                false);
    }
}
