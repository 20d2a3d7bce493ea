import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CATALOGUES, generate, jarsIn } from "../../../tools/catalogues/generate";
import { flinkHome, operatorHome, pipelineJars, versionPair } from "../../../tools/engines";
import { JAVA } from "./probe";
import { flinkOf, VERSION_PAIRS } from "../../../lib/model/versions/releases";

const jarsOf = (flink) => [
  ...["lib", "opt"].flatMap((folder) => jarsIn(join(flinkHome(flink), folder))),
  ...pipelineJars(flink).filter((jar) => existsSync(jar) && !jar.includes("aws-java-sdk")),
];

/** Only the run's own pair is sure to have its Hudi bundle installed. */
const hasHudi = ({ flink }) => flink === versionPair().flink || pipelineJars(flink).every((jar) => existsSync(jar));

const filesOf = (pair) => [
  `flink-${pair.flink}.json`,
  ...(hasHudi(pair) ? [`hudi-${pair.hudi}.json`] : []),
  `${flinkOf(pair).kafkaCatalogue}.json`,
];

const SOURCES = [
  ...VERSION_PAIRS.map((pair) => [filesOf(pair), () => jarsOf(pair.flink)]),
  [["operator-1.7.json"], () => jarsIn(join(operatorHome(), "lib"))],
];

test.each(SOURCES)("%j are what the jars declare", async (files, jars) => {
  const generated = await generate(jars(), JAVA);

  expect([...generated.keys()]).toEqual(files);
  for (const [file, text] of generated) expect(readFileSync(join(CATALOGUES, file), "utf8")).toBe(text);
});
