import { flinkSetting, flinkValue, hudiOption, hudiValue } from "../../../lib/model/versions/engine-keys";
import { kafkaOptions } from "../../../lib/model/versions/engine-options";
import { FLINK, FLINK_CATALOGUE } from "../../../lib/model/options/flink-keys";
import { HUDI, HUDI_CATALOGUE } from "../../../lib/model/hudi/keys";
import { KAFKA } from "../../../lib/model/kafka/keys";
import { allSpellings, BOOLEAN, DURATION, MEMORY, spellingOf } from "../../../lib/model/options/options";
import { typeOf } from "../../../lib/model/options/option-types";
import { VERSION_PAIRS } from "../../../lib/model/versions/releases";

const NEW = { flink: "1.20", hudi: "1.2" };
const OLD = { flink: "1.17", hudi: "0.14" };

const HANDLES = [
  ...Object.entries(FLINK).map(([name, key]) => [
    `FLINK.${name}`,
    key,
    (versions, at) => FLINK_CATALOGUE.declared(versions, at),
  ]),
  ...Object.entries(HUDI).map(([name, key]) => [
    `HUDI.${name}`,
    key,
    (versions, at) => HUDI_CATALOGUE.declared(versions, at),
  ]),
  ...Object.entries(KAFKA).map(([name, key]) => [
    `KAFKA.${name}`,
    key,
    (versions, at) => kafkaOptions(versions, "kafka").find(at),
  ]),
].filter(([, key]) => !/^(connector|properties\.(sasl|isolation|auto|partition))/.test(key.spellings[0]));

/** The handles whose key a pair lacks. */
const LACKED = {
  "1.17": ["HUDI.newKeyEncoding", "HUDI.mergeMode", "HUDI.tableVersion", "HUDI.upgrades"],
  "1.20": [],
  "2.1": ["FLINK.tmNetworkBuffers"],
};

describe.each(VERSION_PAIRS)("on Flink $flink, the typed handles", (versions) => {
  const declared = HANDLES.flatMap(([name, key, find]) =>
    allSpellings(key).flatMap((spelling) => (find(versions, spelling) ? [[name, key, find(versions, spelling)]] : [])),
  );

  test("are emitted in a spelling that the engine declares", () => {
    const undeclared = HANDLES.filter(([, key, find]) => !find(versions, spellingOf(key, versions))).map(
      ([name]) => name,
    );
    expect(undeclared).toEqual(LACKED[versions.flink]);
  });

  test("know every alias", () => {
    const missing = declared.flatMap(([name, key, option]) =>
      [option.key, ...option.aliases]
        .filter((each) => !allSpellings(key).includes(each))
        .map((each) => `${name} ${each}`),
    );
    expect([...new Set(missing)]).toEqual(
      // One old key sets two new ones here, and each of those can be set apart.
      versions.flink !== "1.17"
        ? [
            "FLINK.localRecovery execution.checkpointing.local-backup.enabled",
            "FLINK.localRecovery execution.state-recovery.from-local",
          ]
        : [],
    );
  });

  test("read the engine's default, and every value of its enum", () => {
    const unread = declared.flatMap(([name, key, option]) =>
      [option.default ?? [], option.values]
        .flat()
        .filter((value) => key.type.read(value) === undefined)
        .map((value) => `${name} ${value}`),
    );
    expect(unread).toEqual([]);
  });

  test("have the engine's type", () => {
    const exact = { boolean: BOOLEAN, duration: DURATION, memory: MEMORY };
    const differs = ({ type }, option) =>
      option.type in exact
        ? type !== exact[option.type]
        : type.read("1") !== undefined && typeOf(option, versions).read("1") === undefined;
    const fractional = ({ type }, option) => /^(int|long)$/.test(option.type) && type.read("0.5") !== undefined;
    const wrong = declared.filter(([, key, option]) => differs(key, option) || fractional(key, option));
    expect(wrong.map(([name, , option]) => `${name} ${option.type}`)).toEqual([]);
  });
});

test("each spelling of a handle is one that an engine declares", () => {
  const invented = HANDLES.flatMap(([, key, find]) =>
    allSpellings(key).filter((spelling) => !VERSION_PAIRS.some((versions) => find(versions, spelling))),
  );
  expect(invented).toEqual([]);
});

describe.each(VERSION_PAIRS)("on Flink $flink", (versions) => {
  const catalogues = [FLINK_CATALOGUE, HUDI_CATALOGUE];

  test("every default parses as its own type", () => {
    const options = catalogues.flatMap((catalogue) =>
      catalogue.sections(versions).flatMap((section) => section.options),
    );
    const unread = options.filter(
      (option) => option.default !== undefined && typeOf(option, versions).read(option.default) === undefined,
    );
    expect(options.length).toBeGreaterThan(1400);
    expect(unread).toEqual([]);
  });

  test("an override wins under every alias", () => {
    let tried = 0;
    for (const catalogue of catalogues) {
      const [section] = catalogue.sections(versions);
      for (const { key, aliases } of section.options) {
        // An alias that is an option in its own right is only a default for this one.
        for (const alias of aliases.filter((each) => section.find(each).key !== each)) {
          const merged = catalogue.overlay(versions, { [key]: "below" }, { [alias]: "above" });
          expect([key, alias, Object.values(merged)]).toEqual([key, alias, ["above"]]);
          tried++;
        }
      }
    }
    expect(tried).toBeGreaterThan(100);
  });
});

test("an overlay keeps an option that another only falls back on", () => {
  const layers = [{ "rest.port": "1" }, { "rest.bind-port": "2" }];
  expect(FLINK_CATALOGUE.overlay(NEW, ...layers)).toEqual({ "rest.port": "1", "rest.bind-port": "2" });
});

test.each([
  [FLINK_CATALOGUE, { "state.checkpoints.dir": "old", "execution.checkpointing.dir": "counts" }],
  [HUDI_CATALOGUE, { "ordering.fields": "counts", "precombine.field": "old" }],
  [HUDI_CATALOGUE, { "clean.retain_commits": "translated", "hoodie.clean.commits.retained": "counts" }],
  [HUDI_CATALOGUE, { "hoodie.keep.min.commits": "counts", "archive.min_commits": "translated" }],
])("of two spellings in one layer, the engine's choice counts (%#)", (catalogue, layer) => {
  expect(Object.values(catalogue.overlay(NEW, layer))).toEqual(["counts"]);
});

test("a key that is not set has its pair's default", () => {
  expect([OLD, NEW].map((pair) => hudiValue({}, HUDI.metadataTable, pair))).toEqual([false, true]);
  expect([OLD, NEW].map((pair) => hudiValue({}, HUDI.precombineField, pair))).toEqual([["ts"], undefined]);
  expect(hudiValue({ "hoodie.metadata.enable": "false" }, HUDI.metadataTable, NEW)).toBe(false);
  expect(flinkValue({}, FLINK.checkpointTimeout, OLD)).toBe(600_000);
  expect(flinkValue({ "execution.checkpointing.timeout": "soon" }, FLINK.checkpointTimeout, OLD)).toBeUndefined();
});

// `hudiOption` has only the default pair to go by for a table that names no versions, and throws for a key with no
// default. So a key that joins this list needs a look at each place that reads it.
test("the typed keys whose default differs between the pairs are known", () => {
  const differing = (keys, valueOf) =>
    Object.keys(keys).filter(
      (name) => new Set(VERSION_PAIRS.map((pair) => `${valueOf({}, keys[name], pair)}`)).size > 1,
    );

  expect(differing(HUDI, hudiValue)).toEqual([
    "recordKey",
    "newKeyEncoding",
    "precombineField",
    "metadataTable",
    "tableVersion",
    "upgrades",
    "lockProvider",
  ]);
  expect(differing(FLINK, flinkValue)).toEqual(["tolerableFailures", "stateBackend", "tmNetworkBuffers"]);
});

test("an option is the stated value, or its release's default where that is absent or invalid", () => {
  const metadataOf = (versions, options) => hudiOption({ versions, options }, HUDI.metadataTable);

  expect([metadataOf(OLD, {}), metadataOf(NEW, {})]).toEqual([false, true]);
  expect([metadataOf(NEW, { "metadata.enabled": "false" }), metadataOf(NEW, { "metadata.enabled": "no" })]).toEqual([
    false,
    true,
  ]);
  expect(() => flinkSetting({ configuration: {}, versions: NEW }, FLINK.jobName)).toThrow(
    "no default for pipeline.name",
  );
});
