import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.hudi.util.FlinkWriteClients;

/** For each `{ ask, options }` in a file: the property `ask` as Hudi's write client has it, given those table options. */
public final class HudiProbe {
    @SuppressWarnings("unchecked")
    public static void main(String[] args) throws Exception {
        ObjectMapper json = new ObjectMapper();
        List<Object> answers = new ArrayList<>();
        for (Map<String, Object> question : (List<Map<String, Object>>) json.readValue(new File(args[0]), List.class)) {
            Configuration options = Configuration.fromMap((Map<String, String>) question.get("options"));
            try {
                Object value = FlinkWriteClients.getHoodieClientConfig(options, false, false).getProps().get(question.get("ask"));
                answers.add(value == null ? Map.of() : Map.of("value", value.toString()));
            } catch (RuntimeException refusal) {
                answers.add(Map.of("refused", refusal.toString()));
            }
        }
        json.writeValue(new File(args[1]), answers);
    }
}
