import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CATALOGUES, generate, jarsIn } from "../../../tools/catalogues/generate";
import { flinkHome, operatorHome, pipelineJars, versionPair } from "../../../tools/engines";
import { JAVA } from "./probe";

const jarsOf = (flink) => [
  ...["lib", "opt"].flatMap((folder) => jarsIn(join(flinkHome(flink), folder))),
  ...pipelineJars(flink).filter((jar) => existsSync(jar) && !jar.includes("aws-java-sdk")),
];

/** Only a run on the newer pair is sure to have its Hudi. */
const HAS_NEWER_HUDI = versionPair().flink === "1.20" || pipelineJars("1.20").every((jar) => existsSync(jar));

const SOURCES = [
  [["flink-1.17.json", "hudi-0.14.json", "kafka-3.1.json"], () => jarsOf("1.17")],
  [["flink-1.20.json", ...(HAS_NEWER_HUDI ? ["hudi-1.2.json"] : []), "kafka-3.4.json"], () => jarsOf("1.20")],
  [["operator-1.7.json"], () => jarsIn(join(operatorHome(), "lib"))],
];

test.each(SOURCES)("%j are what the jars declare", async (files, jars) => {
  const generated = await generate(jars(), JAVA);

  expect([...generated.keys()]).toEqual(files);
  for (const [file, text] of generated) expect(readFileSync(join(CATALOGUES, file), "utf8")).toBe(text);
});

test("no other catalogue is committed", () => {
  const known = new Set([...SOURCES.flatMap(([files]) => files), "hudi-1.2.json"]);
  expect(readdirSync(CATALOGUES).sort()).toEqual([...known].sort());
});
