/** How the engines parse each type that the catalogues name. */
import type { EngineOption, TypeName } from "../versions/engine-options";
import { BOOLEAN, DURATION, ISO_DURATION, MEMORY, NUMBER, oneOf, STRING, type ValueType } from "./options";
import type { Versions } from "../versions/versions";
import { flinkOf } from "../versions/releases";

function accepting(help: string, accepts: (text: string) => boolean): ValueType<unknown> {
  return { help, read: (text) => (accepts(text) ? text : undefined) };
}

function whole(bits: bigint, help: string): ValueType<unknown> {
  const bound = 2n ** (bits - 1n);
  return accepting(help, (text) => /^[+-]?\d{1,40}$/.test(text) && BigInt(text) >= -bound && BigInt(text) < bound);
}

/** Flink's way to cut a list or a map: a part in quotes may hold the delimiter. Undefined where Flink refuses. */
function split(text: string, delimiter: string): string[] | undefined {
  const token = new RegExp(
    `'((?:[^']|'')*)'(?!')|"((?:[^"]|"")*)"(?!")|(['"])|([^\\s${delimiter}][^${delimiter}]*)|${delimiter}`,
    "g",
  );
  const parts: string[] = [];
  let previous: "part" | "quoted" | "delimiter" | undefined;
  for (const [, single, double, unclosed, bare] of text.matchAll(token)) {
    const quoted = single?.replaceAll("''", "'") ?? double?.replaceAll('""', '"');
    const part = quoted ?? bare?.trim();
    if (unclosed || (previous === "quoted" && part !== undefined)) return undefined;
    if (part !== undefined || previous === "delimiter") parts.push(part ?? "");
    previous = part === undefined ? "delimiter" : quoted === undefined ? "part" : "quoted";
  }
  return parts;
}

/** What may be a list or a map in YAML. Flink 1.20 tries that first, unless its configuration file is the older kind. */
export const MAYBE_YAML = /^\s*[[{-]|:\s/;

const MAP = accepting(
  'pairs such as "a:1,b:2", each key once, and a part with a colon or a comma in quotes',
  (text) => {
    const pairs = split(text, ",")?.map((pair) => split(pair, ":"));
    return !!pairs?.every((pair) => pair?.length === 2) && new Set(pairs.map((pair) => pair![0])).size === pairs.length;
  },
);

const DECIMAL = accepting(
  NUMBER.help,
  (text) => NUMBER.read(text) !== undefined || /^[+-]?(NaN|Infinity)$/.test(text.trim()),
);

const TYPES: Readonly<Record<Exclude<TypeName, "enum">, ValueType<unknown>>> = {
  boolean: BOOLEAN,
  int: whole(32n, "a whole number below 2^31, with no unit"),
  long: whole(64n, "a whole number, with no unit"),
  float: DECIMAL,
  double: DECIMAL,
  string: STRING,
  duration: accepting(DURATION.help, (text) => !ISO_DURATION.test(text) && DURATION.read(text) !== undefined),
  memory: MEMORY,
  map: MAP,
};

function listOf(item: ValueType<unknown>): ValueType<unknown> {
  const help = `a list with ";" between its items, each ${item.help}`;
  return accepting(help, (text) => !!split(text, ";")?.every((each) => item.read(each) !== undefined));
}

export function typeOf(
  { type, values }: Pick<EngineOption, "type" | "values">,
  versions: Versions,
): ValueType<unknown> {
  const name = type.replace("[]", "") as TypeName;
  const takesIso = name === "duration" && flinkOf(versions).readsIsoDurations;
  const one = name === "enum" ? oneOf(values, "any case") : takesIso ? DURATION : TYPES[name];
  const classic = name === type ? one : listOf(one);
  if (!flinkOf(versions).readsYamlValues || (name === type && name !== "map")) return classic;
  return accepting(classic.help, (text) => MAYBE_YAML.test(text) || classic.read(text) !== undefined);
}

function namesOrClass(...names: string[]): ValueType<unknown> {
  const named = oneOf(names, "any case");
  return accepting(`${named.help}, or a factory's class`, (text) => text.includes(".") || !!named.read(text));
}

const RESTART_STRATEGY = /^(none|off|disable|fixed-?delay|failure-?rate|exponential-?delay)$/i;

/** Options that are declared as text, and that the engine then compares with a few words. By their main key. */
export const WORDED: ReadonlyMap<string, ValueType<unknown>> = new Map([
  ["state.backend.type", namesOrClass("rocksdb", "hashmap", "filesystem", "jobmanager")],
  [
    "restart-strategy.type",
    accepting("one of none, fixed-delay, failure-rate, exponential-delay", (text) => RESTART_STRATEGY.test(text)),
  ],
  ["table.sql-dialect", oneOf(["default", "hive"], "any case")],
  ["timestamp-format.standard", oneOf(["SQL", "ISO-8601"])],
  ["map-null-key.mode", oneOf(["FAIL", "DROP", "LITERAL"], "any case")],
  ["hoodie.datasource.query.type", oneOf(["snapshot", "read_optimized", "incremental"], "any case")],
  ["hoodie.index.bucket.engine", oneOf(["SIMPLE", "CONSISTENT_HASHING"])],
  ["cdc.supplemental.logging.mode", oneOf(["OP_KEY_ONLY", "DATA_BEFORE", "DATA_BEFORE_AFTER"], "any case")],
  ["clustering.plan.partition.filter.mode", oneOf(["NONE", "RECENT_DAYS", "SELECTED_PARTITIONS", "DAY_ROLLING"])],
]);
