import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CATALOGUES, generate, jarsIn } from "../../../tools/catalogues/generate";
import { flinkHome, operatorHome, pipelineJars } from "../../../tools/engines";
import { RELEASED_HUDI_PARTS } from "../../../tools/engines/pipeline-jars";
import { JAVA } from "./probe";
import { flinkOf, VERSION_PAIRS } from "../../../lib/model/versions/releases";

const stored = (file) => readFileSync(join(CATALOGUES, file), "utf8");

test.each(VERSION_PAIRS)("the catalogues of Flink $flink and Hudi $hudi are what the jars declare", async (pair) => {
  const generated = await generate(
    [
      ...(pair.hudi === "1.2" ? RELEASED_HUDI_PARTS.map(({ file }) => file) : []),
      ...["lib", "opt"].flatMap((folder) => jarsIn(join(flinkHome(pair.flink), folder))),
      ...pipelineJars(pair.flink).filter((jar) => existsSync(jar) && !jar.includes("aws-java-sdk")),
    ],
    JAVA,
  );
  const files = [`flink-${pair.flink}.json`, `hudi-${pair.hudi}.json`, `${flinkOf(pair).kafkaCatalogue}.json`];
  expect([...generated.keys()]).toEqual(files);

  // Only the run's own pair is sure to have its Hudi bundle. The released parts declare some of its options.
  const partial = pipelineJars(pair.flink).every((jar) => existsSync(jar)) ? undefined : files[1];
  for (const file of files.filter((each) => each !== partial)) expect(stored(file)).toBe(generated.get(file));
  const [found, all] = [generated.get(files[1]), stored(files[1])].map((text) => JSON.parse(text).sections.core);
  expect(found.length).toBeGreaterThan(100);
  expect(all).toEqual(expect.arrayContaining(found));
});

test("the operator's catalogue is what its jars declare", async () => {
  const generated = await generate(jarsIn(join(operatorHome(), "lib")), JAVA);

  expect([...generated]).toEqual([["operator-1.7.json", stored("operator-1.7.json")]]);
});
