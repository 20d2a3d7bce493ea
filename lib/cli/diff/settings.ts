/** A workload's spec, or a table's contract, as flat settings that people can compare. */
import { isPlainObject } from "../../util/plain";
import { UPKEEP } from "../../model/hudi/upkeep";
import { formatPeriod } from "../../model/options/units";
import { isUnknown } from "../../model/arguments/unknown";
import type { Properties } from "../render/wire";

export interface Setting {
  readonly table?: string;
  readonly key: string;
  readonly value: string;
}

export interface Settings {
  readonly settings: readonly Setting[];
  /** A job's statements, without the options that are among the settings. */
  readonly sql: string;
  /** The same, as the runner gets them. */
  readonly wholeSql: string;
  /** The hash of all that restarts a job, where it is known. */
  readonly revision?: string;
}

/** Pod templates are deep, and their paths say little. */
const SHORTER: readonly [RegExp, string][] = [
  [/^flinkConfiguration\./, ""],
  [/^(jobTemplate\.spec\.template|podTemplate)\.(spec|metadata)\./, "pod."],
  [/^jobTemplate\.spec\./, ""],
  [/^pod\.containers\.(flink-main-container|maintenance)\./, "pod."],
];

/** An array's items go by their names where they have them, so that a new one does not shift the others. */
function flatten(value: unknown, key: string): Setting[] {
  const under = (name: string): string => (key === "" ? name : `${key}.${name}`);
  if (value === undefined || value === null) return [];
  if (isPlainObject(value)) return Object.entries(value).flatMap(([name, item]) => flatten(item, under(name)));
  if (!Array.isArray(value)) return [{ key, value: typeof value === "string" ? value : JSON.stringify(value) }];
  if (!value.some(isPlainObject)) return value.length === 0 ? [] : [{ key, value: value.join(", ") }];
  const names = value.map((item: unknown) => (isPlainObject(item) ? item.name : undefined));
  const named = new Set(names).size === names.length && names.every((it) => typeof it === "string" && !isUnknown(it));
  // A list of names alone, such as imagePullSecrets, may have Outputs among them.
  if (value.every((item) => isPlainObject(item) && Object.keys(item).join() === "name")) return flatten(names, key);
  return value.flatMap((item: unknown, index) =>
    named
      ? flatten({ ...(item as object), name: undefined }, under(names[index] as string))
      : flatten(item, under(`${index}`)),
  );
}

function parsed(file: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(file);
    return isPlainObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

const QUOTED = String.raw`'((?:[^']|'')*)'`;
const OPTION = new RegExp(`${QUOTED} = ${QUOTED}`, "g");
const GENERATED_TABLE = /^CREATE TABLE `((?:[^`]|``)*)` \(\n/;
const unquote = (text: string): string => text.replaceAll("''", "'");

/** Takes the options out of a table that a component declares. */
function splitStatement(statement: string): { sql: string; settings: Setting[] } {
  const table = GENERATED_TABLE.exec(statement)?.[1]?.replaceAll("``", "`");
  const at = statement.lastIndexOf(" WITH (\n  '");
  const list = statement.slice(at);
  if (table === undefined || at < 0 || !/^ WITH \([\s,]*\)$/.test(list.replace(OPTION, ""))) {
    return { sql: statement, settings: [] };
  }
  const settings = [...list.matchAll(OPTION)].map(([, key, value]) => ({
    table,
    key: unquote(key!),
    value: unquote(value!),
  }));
  return { sql: statement.slice(0, at), settings };
}

function hadoopSettings(xml: string): Setting[] {
  const unescape = (text: string): string => text.replace(/&#(\d+);/g, (_, code: string) => String.fromCharCode(+code));
  return [...xml.matchAll(/<name>(.*?)<\/name><value>(.*?)<\/value>/gs)].map(([, name, value]) => ({
    key: `hadoop.${unescape(name!)}`,
    value: unescape(value!),
  }));
}

/** A table's options are shown with the table and its writer, so a CronJob only lists its tables. */
function maintenanceSettings({ tables, ...rest }: Properties): Setting[] {
  const listed = Array.isArray(tables) ? tables.filter(isPlainObject) : [];
  return [
    ...flatten(rest, ""),
    ...listed.map(({ name, drain }) => ({ key: `tables.${String(name)}`, value: drain ? "drained" : "maintained" })),
  ];
}

/** Opens the files that travel in a pod's annotations. */
export function workloadSettings(spec: Properties): Settings {
  let statements: string[] = [];
  let revision: string | undefined;
  const settings = flatten(spec, "").flatMap(({ key, value }): Setting[] => {
    const annotation = /\.annotations\.flink-hudi\/(.+)$/.exec(key)?.[1];
    const file = annotation?.endsWith(".json") ? parsed(value) : undefined;
    if (annotation === "core-site.xml") return hadoopSettings(value);
    // An audit follows from its job, as does the part of job.json that has its name.
    if (annotation === "audit.json") return [];
    if (annotation === "revision") {
      revision = isUnknown(value) ? undefined : value;
      return [];
    }
    if (!file) return [{ key: SHORTER.reduce((so, [long, short]) => so.replace(long, short), key), value }];
    const { statements: first = [], inserts = [], ...rest } = file;
    statements = [...statements, ...[first, inserts].flat().map(String)];
    return annotation === "job.json" ? flatten({ ...rest, audit: undefined }, "runner") : maintenanceSettings(rest);
  });
  const split = statements.map(splitStatement);
  const script = (parts: readonly string[]): string => parts.map((statement) => `${statement};\n`).join("\n");
  return {
    settings: [...split.flatMap((statement) => statement.settings), ...settings],
    sql: script(split.map(({ sql }) => sql)),
    wholeSql: script(statements),
    revision,
  };
}

function columnText({ type, expression, metadata, virtual, comment }: Properties): string {
  const parts = { "": type, "AS ": expression, "METADATA FROM ": metadata, "COMMENT ": comment };
  const stated = Object.entries(parts).flatMap(([word, value]) => (typeof value === "string" ? word + value : []));
  return [...stated, ...(virtual === true ? ["VIRTUAL"] : [])].join(" ");
}

/** A contract's other fields repeat its options, or are for other stacks. */
const TABLE_FIELDS = [
  "comment",
  "versions",
  "watermark",
  "retention",
  "compactEvery",
  "updateWindow",
  "maintainedBy",
  "existing",
  "retired",
];

const AS_ARGUMENTS = ["expireAfter", "purgeWithin"] as const;

function asArgument(option: Setting): Setting {
  const key = AS_ARGUMENTS.find((name) => UPKEEP[name].spellings[0] === option.key);
  return key ? { key, value: formatPeriod(Number(option.value)) } : option;
}

export function tableSettings(contract: Properties): Setting[] {
  const columns = Array.isArray(contract.columns) ? contract.columns.filter(isPlainObject) : [];
  return [
    ...columns.map((column) => ({ key: `columns.${String(column.name)}`, value: columnText(column) })),
    ...flatten(contract.options, "").map(asArgument),
    ...TABLE_FIELDS.flatMap((field) => flatten(contract[field], field)),
  ];
}
