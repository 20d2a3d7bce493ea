package flinkhudi.hudi;

import static flinkhudi.hudi.HudiRelease.HUDI;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hudi.common.table.HoodieTableMetaClient;

/** A Hudi table's metadata, written file by file. */
final class TableFolder {
  static final String SCHEMA = "{\"type\":\"record\",\"name\":\"t\",\"fields\":[{\"name\":\"id\",\"type\":\"long\"}]}";

  private final Path root;

  TableFolder(Path root) {
    this.root = root;
  }

  String path() {
    return "file://" + root;
  }

  /** @param name Within .hoodie. */
  TableFolder write(String name, String... lines) throws IOException {
    Path file = root.resolve(".hoodie").resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, String.join("\n", lines));
    return this;
  }

  /** Opens it with the Hudi on the class path, as maintenance on Spark does. */
  HoodieTableMetaClient open() {
    HoodieTableMetaClient.Builder builder = HoodieTableMetaClient.builder().setBasePath(path());
    HudiCalls.call(builder, "setConf", HUDI.storageSettingsOf(new Configuration()));
    return builder.build();
  }
}
