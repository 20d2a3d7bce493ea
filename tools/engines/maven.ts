/** Takes jars from Maven Central with `mvn`, so that the user's own mirror settings apply. */
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { installTool } from "./conda";
import { cachePath } from "./paths";
import { run } from "./step";

/** Copies `group:artifact:version` coordinates into `folder`, alone or with what they need at run time. */
export async function copyJars(
  coordinates: readonly string[],
  folder: string,
  options: { scratch: string; withDependencies: boolean },
): Promise<void> {
  // Old POMs ask for the tools.jar of Java 8.
  const excluded = options.withDependencies ? "jdk.tools" : "*";
  const exclusions = `<exclusions><exclusion><groupId>${excluded}</groupId><artifactId>*</artifactId></exclusion></exclusions>`;
  const dependencies = coordinates.map((coordinate) => {
    const [group, artifact, version, classifier] = coordinate.split(":");
    return `<dependency><groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>${classifier ? `<classifier>${classifier}</classifier>` : ""}${exclusions}</dependency>`;
  });
  writeFileSync(
    join(options.scratch, "pom.xml"),
    `<project><modelVersion>4.0.0</modelVersion><groupId>local</groupId><artifactId>engines</artifactId>
     <version>0</version><dependencies>${dependencies.join("\n")}</dependencies></project>`,
  );

  const mvn = await installTool("mvn");
  const env = mvn.startsWith(cachePath()) ? { JAVA_HOME: join(dirname(mvn), "..", "lib", "jvm") } : {};
  const goal = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies";
  const args = ["--batch-mode", "--quiet", "--strict-checksums", goal];
  await run(mvn, [...args, "-DincludeScope=runtime", `-DoutputDirectory=${folder}`], { cwd: options.scratch, env });
}
