/** What `check --planner` does before Flink starts. test/jvm/planner has the rest. */
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { findJava } from "../../lib/cli/jvm/java";
import { classPath } from "../../lib/cli/jvm/jars";
import { stepsOf } from "../../lib/cli/check/planner/steps";
import { runnableJob } from "../../lib/sql/emit/runnable";
import { folderWith } from "../support/project";
import { scriptJob } from "../support/script";

afterEach(() => jest.restoreAllMocks());

/** A JAVA_HOME whose `java` only prints a version. */
function useJava(version) {
  const home = folderWith(
    version ? { "bin/java": `#!/bin/sh\necho 'openjdk version "${version}" 2025-01-01' >&2` } : {},
  );
  if (version) chmodSync(join(home, "bin/java"), 0o755);
  jest.replaceProperty(process, "env", { JAVA_HOME: home });
}

test.each([
  ["11.0.2", 11],
  ["23", 23],
])("Java %s serves", async (version, major) => {
  useJava(version);
  expect(await findJava()).toMatchObject({ version: major });
});

test.each([
  [undefined, "no Java that runs"],
  ["1.8.0_402", "Java 8"],
  ["24.0.1", "Java 24"],
])("Java %s is refused", async (version, found) => {
  useJava(version);
  await expect(findJava()).rejects.toThrow(new RegExp(`needs Java 11 to 23, and JAVA_HOME .* has ${found}\\.`));
});

test("a folder's jars replace the listed ones, less those of the other Flink", async () => {
  const names = ["flink-dist-1.20.3.jar", "flink-sql-connector-kafka-3.0.0-1.17.jar", "notes.txt", "udf-1.17.jar"];
  const folder = folderWith(Object.fromEntries(names.map((name) => [name, ""])));
  const found = await classPath({ program: "unused", version: 11 }, "1.20", new Set(["jdbc"]), { jars: [folder] });

  expect(found.slice(2)).toEqual([join(folder, names[0]), join(folder, names[3])]);
  await expect(classPath({}, "1.20", new Set(), { jars: [join(folder, "none")] })).rejects.toThrow(
    "Cannot read the folder",
  );
});

test("a script's settings apply where they stand, and only those that shape a plan", () => {
  const job =
    scriptJob(`SELECT 1; SET table.exec.state.ttl=1 h; SET pipeline.jars=a.jar; ADD JAR 'a.jar'; SELECT\t\${a-b};
    RESET; CREATE FUNCTION f AS 'F' USING JAR 'a.jar'`);

  expect(stepsOf(runnableJob(job)).flatMap(({ sql, settings }) => (sql ? [[sql, settings]] : []))).toEqual([
    ["SELECT 1", {}],
    ["SELECT $_a_b_", { "table.exec.state.ttl": "1 h" }],
    ["CREATE FUNCTION f AS 'F' ", {}],
  ]);
});
