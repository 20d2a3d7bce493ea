/** Holds the options rules to Flink's own parsers, and to the Kafka connector's own validation. */
import fc from "fast-check";
import { formatOptions, kafkaOptions } from "../../../lib/model/versions/engine-options";
import { MAYBE_YAML, typeOf } from "../../../lib/model/options/option-types";
import { unknownKey } from "../../../lib/rules/options/unknown";
import { askFlink, SEED } from "./probe";
import { flinkOf, VERSION_PAIRS } from "../../../lib/model/versions/releases";

const UNITS = `d days day h hr hours m min mins minutes s S sec secs ms millis µs us micros ns nanoseconds w
  b bytes k kb KB ki Kib kibibytes M mb mi g Gi gb gibibytes t tb pb f D L %`.split(/\s+/);
const NUMBERS = "0 1 007 +5 -1 60 1.5 .5 1. 1e3 1E-2 2147483647 2147483648 -2147483648 1,000 1_0 0x10 NaN".split(" ");
const WORDS = ["", "true", "FALSE", "yes", "batch", "Streaming", "stream", "PT5M", "1h30m", "9223372036854775808"];

const space = fc.constantFrom("", "", "", " ", "\t");
const amount = fc.tuple(space, fc.constantFrom(...NUMBERS), space, fc.constantFrom("", "", ...UNITS), space);
const word = fc.tuple(space, fc.constantFrom(...WORDS, ...NUMBERS), space);
const structure = fc.array(fc.constantFrom("a", "batch", "1", "k:v", ":", ",", ";", "'", '"', " ", "'x:y'"), {
  maxLength: 7,
});

const TYPES = [
  ...["boolean", "int", "long", "float", "double", "duration", "memory", "enum"].map((type) => [type, amount, word]),
  ...["map", "map[]", "string[]", "enum[]"].map((type) => [type, structure]),
];

const VALUES = TYPES.flatMap(([type, ...shapes]) => {
  const drawn = fc.sample(fc.oneof(...shapes), { seed: SEED, numRuns: 1500, unbiased: true });
  return [...new Set(drawn.map((parts) => parts.join("")))].map((value) => ({ ask: type, options: { value } }));
});

const BROKER = { topic: "t", "properties.bootstrap.servers": "127.0.0.1:1", "properties.group.id": "g" };
const FORMATS = ["json", "csv", "raw", "debezium-json", "canal-json", "maxwell-json", "ogg-json"];
const TABLES = [
  ...FORMATS.map((format) => ({ ...BROKER, connector: "kafka", format })),
  { ...BROKER, connector: "kafka", "value.format": "json" },
  { ...BROKER, connector: "upsert-kafka", "key.format": "raw", "value.format": "json" },
];

/** Each key of either pair, under the right prefix and the wrong ones, with a value that its type takes. */
const EXTRAS = VERSION_PAIRS.flatMap((versions) => {
  const settings = (prefix, section) =>
    section.options.flatMap(({ key, default: value }) => (value ? [[prefix + key, value]] : []));
  return [
    ...["kafka", "upsert-kafka"].flatMap((connector) => settings("", kafkaOptions(versions, connector))),
    ...FORMATS.flatMap((format) =>
      ["", "key.", "value."].flatMap((side) => settings(`${side}${format}.`, formatOptions(versions, format))),
    ),
    ["json.decode.json-parser.enabled", "true"],
    ["scan.watermark.idle-timeout", "1 min"],
    ["scan.parallelism", "1"],
    ["property-version", "1"],
    ["properties.anything", "1"],
  ];
});

const KEYS = TABLES.flatMap((table) =>
  [...new Map(EXTRAS)].map(([key, value]) => ({ ask: "kafka", key, options: { ...table, [key]: value } })),
);

describe.each(VERSION_PAIRS)("Flink $flink", (versions) => {
  let answers;
  beforeAll(async () => (answers = await askFlink(versions.flink, [...VALUES, ...KEYS])));

  test.each(TYPES.map(([type]) => type))("takes just the values of type %s that the library takes", (type) => {
    const ours = typeOf({ type, values: ["STREAMING", "BATCH", "AUTOMATIC"] }, versions);
    const cases = VALUES.flatMap(({ ask, options: { value } }, index) =>
      ask === type ? [{ value, taken: !answers[index].refused }] : [],
    );

    // Whether YAML is read depends on the deployment, so the library lets pass what may be.
    const isExcused = ({ value, taken }) =>
      flinkOf(versions).readsYamlValues && /map|\[/.test(type) && MAYBE_YAML.test(value) && !taken;
    const differing = cases
      .filter(({ value, taken }) => taken !== (ours.read(value) !== undefined))
      // Flink 2.1 reads durations of more than 2^63 units, which no job needs.
      .filter(({ value, taken }) => !(type === "duration" && taken && /\d{19}/.test(value)));

    expect(differing.filter((each) => !isExcused(each))).toEqual([]);
    expect(new Set(cases.map(({ taken }) => taken)).size).toBe(2);
  });

  test("refuses just the Kafka and format options that the library calls unknown", () => {
    const cases = KEYS.map(({ key, options }, index) => {
      const { refused } = answers[VALUES.length + index];
      const context = { versions, connector: options.connector, written: options, effective: options, complete: true };
      return { options, refused, unknown: unknownKey({ key, value: options[key] }, context) !== undefined };
    });

    expect(cases.filter(({ refused, unknown }) => unknown !== (refused !== undefined))).toEqual([]);
    expect(cases.filter(({ refused }) => !refused).length).toBeGreaterThan(80);
  });
});
