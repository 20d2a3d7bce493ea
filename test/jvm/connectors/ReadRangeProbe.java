import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.table.types.logical.IntType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.hudi.common.model.HoodieTableType;
import org.apache.hudi.common.table.HoodieTableMetaClient;
import org.apache.hudi.common.table.timeline.HoodieInstant;
import org.apache.hudi.source.IncrementalInputSplits;

/** Gives a table the `commits` of one JSON file, and writes to another those that Hudi reads under each `options`. */
public final class ReadRangeProbe {
  public static void main(String[] args) throws Exception {
    ObjectMapper json = new ObjectMapper();
    JsonNode input = json.readTree(new File(args[0]));
    Path folder = Files.createTempDirectory("table");
    HoodieTableMetaClient table =
        HoodieTableMetaClient.withPropertyBuilder()
            .setTableType(HoodieTableType.COPY_ON_WRITE)
            .setTableName("t")
            .initTable(new org.apache.hadoop.conf.Configuration(), folder.toString());
    for (JsonNode commit : input.get("commits")) {
      Files.writeString(folder.resolve(".hoodie").resolve(commit.asText() + ".commit"), "{}");
    }

    List<List<String>> results = new ArrayList<>();
    for (JsonNode options : input.get("options")) {
      Configuration conf = new Configuration();
      options.fields().forEachRemaining(option -> conf.setString(option.getKey(), option.getValue().asText()));
      List<HoodieInstant> read =
          IncrementalInputSplits.builder()
              .conf(conf)
              .path(new org.apache.flink.core.fs.Path(folder.toString()))
              .rowType(RowType.of(new IntType()))
              .build()
              .filterInstantsWithRange(table.reloadActiveTimeline().getCommitsTimeline(), null);
      results.add(read.stream().map(HoodieInstant::getTimestamp).collect(Collectors.toList()));
    }
    json.writeValue(new File(args[1]), results);
    System.exit(0);
  }
}
