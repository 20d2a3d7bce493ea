import { delimiter, join } from "node:path";
import { engineClassPath, RUNTIME_JAR, startJava, succeeded, writeJson } from "../support/jvm";

test("on Hudi 0.14 the runner gives out no time that ends in 999, and still reads one", async () => {
  const job = writeJson("job.json", {
    name: "test",
    statements: [],
    inserts: [],
    tables: [{ name: "t", allowUpgrade: false }],
  });
  const classPath = [RUNTIME_JAR, engineClassPath("1.17")].join(delimiter);
  const probe = startJava(["-Duser.timezone=UTC", "-cp", classPath, join(__dirname, "support/InstantProbe.java"), job]);

  expect(succeeded(await probe.exit).stdout.match(/^\d+$/gm)).toEqual([
    "19700101000000997",
    "19700101000000998",
    "19700101000001000",
    "1999",
  ]);
});
