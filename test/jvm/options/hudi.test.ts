/** Holds what the library believes of Hudi's spellings to the configuration that Hudi's write client really gets. */
import { hudiProperties } from "../../../lib/model/versions/engine-options";
import { HUDI, HUDI_CATALOGUE, supersededBy } from "../../../lib/model/hudi/keys";
import { allSpellings, spellingOf } from "../../../lib/model/options/options";
import { versionPair } from "../../../tools/engines";
import { askHudi } from "./probe";

const versions = versionPair();

const TABLE = {
  path: "file:///nowhere/t",
  "hoodie.table.name": "t",
  "hoodie.datasource.write.recordkey.field": "id",
  "metadata.enabled": "false",
  "source.avro-schema": '{"type":"record","name":"r","fields":[{"name":"id","type":"string"}]}',
};
const question = (ask, options) => ({ ask, options: { ...TABLE, ...options } });

const OLD_NAMES = hudiProperties(versions).options.flatMap(({ key, aliases, default: value = "x" }) =>
  aliases.map((alias) => ({ alias, ...question(key, { [alias]: value }) })),
);

/** Typed keys that Hudi's client also has a property for, each with two values that are not its default. */
const SHARED = [
  [HUDI.retainedCommits, "8", "9"],
  [HUDI.minCommits, "45", "46"],
  [HUDI.maxCommits, "55", "56"],
  [HUDI.deltaCommits, "3", "4"],
  [HUDI.deltaSeconds, "30", "40"],
  [HUDI.cleanPolicy, "KEEP_LATEST_BY_HOURS", "KEEP_LATEST_FILE_VERSIONS"],
  [HUDI.failedWrites, "LAZY", "NEVER"],
];

/** Each key as the library emits it: alone, and against each other spelling that the pair has. */
const CONTESTS = SHARED.flatMap(([key, first, second]) => {
  const [emitted, spellings] = [spellingOf(key, versions), allSpellings(key)];
  const property = spellings.map((name) => hudiProperties(versions).find(name)).find(Boolean).key;
  const others = spellings.filter((name) => name !== emitted && HUDI_CATALOGUE.declared(versions, name));
  return [{}, ...others.map((name) => ({ [name]: second }))].map((rival) => {
    const stated = { [emitted]: first, ...rival };
    return { stated, ...question(property, stated) };
  });
});

let answers;
beforeAll(async () => (answers = await askHudi(versions.flink, [...OLD_NAMES, ...CONTESTS])));

test("an old name is called idle just when the connector fills in the present one", () => {
  const hidden = OLD_NAMES.filter((_, index) => "value" in answers[index]).map(({ alias }) => alias);

  expect(answers.filter(({ refused }) => refused)).toEqual([]);
  expect(OLD_NAMES.map(({ alias }) => alias).filter((alias) => supersededBy(versions, alias))).toEqual(hidden);
  expect(hidden).not.toEqual([]);
});

test("an emitted key takes effect, and of two spellings an overlay keeps the value that Hudi takes", () => {
  const ours = CONTESTS.map(({ stated }) => [stated, ...Object.values(HUDI_CATALOGUE.overlay(versions, stated))]);
  expect(ours).toEqual(CONTESTS.map(({ stated }, index) => [stated, answers[OLD_NAMES.length + index].value]));
});
