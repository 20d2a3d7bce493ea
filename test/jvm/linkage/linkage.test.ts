/** Our jars are compiled against the oldest Flink. A newer one must have all that they use, and call all that they override. */
import { delimiter, join } from "node:path";
import { CHECKOUT, FLINK_VERSIONS, flinkHome, pipelineJars } from "../../../tools/engines";
import { MAINTENANCE_JAR, RUNTIME_JAR, startJava, succeeded } from "../support/jvm";

const OWN = [RUNTIME_JAR, MAINTENANCE_JAR, join(CHECKOUT, "runtime/flink-hudi-planner.jar")];
const [OLDEST, ...NEWER] = FLINK_VERSIONS;

/** Hudi is the oldest pair's throughout. Its releases have their own tests. */
async function factsOn(flink) {
  const jars = [...pipelineJars(flink).filter((jar) => !/hudi-flink/.test(jar)), ...pipelineJars(OLDEST).slice(0, 1)];
  const classPath = [...OWN, join(flinkHome(flink), "lib", "*"), ...jars].join(delimiter);
  const probe = startJava(["-cp", classPath, join(__dirname, "Linkage.java"), ...OWN], {}, flink);
  return succeeded(await probe.exit).stdout.split("\n");
}

const NEVER_RUN = ["flinkhudi/OwnGraph lacks"];
const KNOWN = {
  "1.20": NEVER_RUN,
  "2.1": [
    ...NEVER_RUN,
    "flinkhudi/flink/Operators$Flink1 lacks",
    "flinkhudi/write/RecordType",
    "flinkhudi/planner/StandInCatalog overrides",
  ],
};

test.each(NEWER)("the jars link with Flink %s", async (flink) => {
  const [before, now] = await Promise.all([factsOn(OLDEST), factsOn(flink)]);
  const broken = [
    ...now.filter((fact) => !fact.includes(" overrides ") && !before.includes(fact)),
    ...before.filter((fact) => fact.includes(" overrides ") && !now.includes(fact)),
  ];

  expect([...new Set(broken.map((fact) => KNOWN[flink].find((known) => fact.startsWith(known)) ?? fact))]).toEqual(
    KNOWN[flink],
  );
});
