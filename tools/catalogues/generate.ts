/** Reads option catalogues out of jars. `OptionDump.java` does the reflection; this sorts what it finds. */
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, join } from "node:path";
import { promisify } from "node:util";
import { unzipSync } from "fflate";
import type { CatalogueFile, Row, TypeName } from "../../lib/model/versions/engine-options";

export const CATALOGUES = join(__dirname, "../../lib/model/versions/catalogues");

interface Found {
  readonly jar: string;
  readonly class?: string;
  readonly factory?: string;
  readonly key: string;
  readonly type: string;
  readonly list?: boolean;
  /** One of Hudi's own properties, and no Flink option. */
  readonly core?: boolean;
  readonly deprecated?: boolean;
  readonly default: string | null;
  readonly aliases: string[];
  readonly values?: string[];
}

interface Product {
  /** The jar that names the catalogue: its first group is the release. */
  readonly main: RegExp;
  readonly jars: RegExp;
  readonly sectionOf: (found: Found) => string | undefined;
}

/** Classes whose keys belong to a connector, a format, a catalog or a hint, or are Flink's own bookkeeping. */
const NO_SETTINGS = /\.(connector|formats|catalog|module|factories|hint|utils\.python)\.|(StreamConfig|HintOptions)$/;

/** Patterns, Flink's internal keys, and what follows the name of a metric reporter or a token provider. */
const NO_KEY = /[<#]|^(hidden\.|\$?internal\.|__|scope\.|filter\.)|^(enabled|class|factory\.class|interval)$/;

function flinkSection({ class: owner = "", factory, key }: Found): string | undefined {
  if (factory) return /json$|^(csv|raw)$/.test(factory) ? factory : undefined;
  if (owner.endsWith(".FactoryUtil"))
    return /^(connector|property-version|scan\.watermark\..*)$/.test(key) ? "table" : undefined;
  return NO_SETTINGS.test(owner) || NO_KEY.test(key) ? undefined : "settings";
}

function hudiSection({ class: owner = "", core, key }: Found): string | undefined {
  if (owner === "org.apache.hudi.configuration.FlinkOptions") return "flink";
  return core || (owner.startsWith("org.apache.hudi.") && key.startsWith("hoodie.")) ? "core" : undefined;
}

const PRODUCTS: Readonly<Record<string, Product>> = {
  flink: {
    main: /^flink-dist-(\d+\.\d+)/,
    jars: /^flink-(dist|cep|csv|json|python|sql-client|table-(api-java-uber|runtime|planner))(-\d.*)?\.jar$/,
    sectionOf: flinkSection,
  },
  hudi: {
    main: /^hudi-(?:flink[\d.]+-bundle|common)-(\d+\.\d+)/,
    jars: /^hudi-(flink|(client-)?common)/,
    sectionOf: hudiSection,
  },
  kafka: {
    main: /^flink-(?:sql-)?connector-kafka-(\d+\.\d+)/,
    jars: /^flink-(sql-)?connector-kafka-/,
    sectionOf: ({ factory }) => factory,
  },
  operator: {
    main: /^flink-kubernetes-operator-(\d+\.\d+)/,
    jars: /^flink-(kubernetes-operator|autoscaler)-\d/,
    sectionOf: ({ key }) => (/^(kubernetes\.operator|job\.autoscaler)\./.test(key) ? "settings" : undefined),
  },
};

const TYPES: Readonly<Record<string, TypeName>> = {
  Boolean: "boolean",
  Integer: "int",
  Long: "long",
  Float: "float",
  Double: "double",
  String: "string",
  Duration: "duration",
  MemorySize: "memory",
  Enum: "enum",
  Map: "map",
};

/** Hudi declares many numbers and flags as text, and the width of a declared number does not bind its readers. */
function coreType({ type, default: value, values = [] }: Found): TypeName {
  if (type === "Boolean" || /^(true|false)$/.test(value ?? "")) return "boolean";
  if (type === "Integer" || type === "Long") return "long";
  if (values.length > 0) return "enum";
  return type === "Double" || type === "Float" || /^-?\d+(\.\d+)?$/.test(value ?? "") ? "double" : "string";
}

function toRow(found: Found): Row {
  const type = found.core ? coreType(found) : TYPES[found.type];
  if (!type) throw new Error(`${found.key} has the type ${found.type}, which no catalogue can hold yet.`);
  const name = found.list ? (`${type}[]` as const) : type;
  // These defaults say where the generator ran.
  const value = /tmp/.test(found.default ?? "") ? null : found.default;
  if (type === "enum") return [found.key, name, value, found.aliases, found.values];
  return found.aliases.length > 0 ? [found.key, name, value, found.aliases] : [found.key, name, value];
}

/** A key may be declared twice, as when an old constant is kept. Its aliases add up, and a list beats one value. */
function merge(first: Found | undefined, next: Found): Found {
  if (!first) return next;
  const aliases = [...new Set([...first.aliases, ...next.aliases])];
  const isRicher = next.aliases.length > first.aliases.length || (next.list && !first.list);
  return { ...(isRicher ? next : first), aliases, deprecated: first.deprecated && next.deprecated };
}

/** A deprecated option that another falls back on is only that one's older name. */
function rowsOf(options: readonly Found[]): Row[] {
  const olderNames = new Set(options.flatMap(({ key, aliases }) => aliases.filter((alias) => alias !== key)));
  return options.filter(({ key, deprecated }) => !(deprecated && olderNames.has(key))).map(toRow);
}

function catalogueOf(product: Product, jar: string, all: readonly Found[]): CatalogueFile {
  const sections = new Map<string, Map<string, Found>>();
  const own = all.filter((found) => product.jars.test(basename(found.jar)));
  for (const found of own.sort((a, b) => compare(a.class ?? "", b.class ?? ""))) {
    const name = product.sectionOf(found);
    if (name === undefined) continue;
    const section = sections.get(name) ?? new Map<string, Found>();
    sections.set(name, section.set(found.key, merge(section.get(found.key), found)));
  }
  const sorted = <T>(map: Map<string, T>): [string, T][] => [...map].sort(([a], [b]) => compare(a, b));
  const rows = sorted(sections).map(([name, section]) => [name, rowsOf(sorted(section).map(([, found]) => found))]);
  return { jar, sections: Object.fromEntries(rows) as CatalogueFile["sections"] };
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** One option on each line, so that an upgrade gives a readable diff. */
function format({ jar, sections }: CatalogueFile): string {
  const lists = Object.entries(sections).map(
    ([name, rows]) => `${JSON.stringify(name)}: [\n${rows.map((row) => JSON.stringify(row)).join(",\n")}\n]`,
  );
  return `{ "jar": ${JSON.stringify(jar)}, "sections": {\n${lists.join(",\n")}\n} }\n`;
}

/** The planner is a jar inside its loader's jar. */
function unpackPlanner(jars: readonly string[], folder: string): string[] {
  const name = "flink-table-planner.jar";
  const loader = jars.find((jar) => basename(jar).startsWith("flink-table-planner-loader-"));
  if (!loader) return [];
  writeFileSync(join(folder, name), unzipSync(readFileSync(loader), { filter: (file) => file.name === name })[name]!);
  return [join(folder, name)];
}

export function jarsIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".jar")).map((name) => join(folder, name));
}

/**
 * The text of each catalogue that these jars hold, by its file's name. They are of one Flink release. A class is read
 * from the first jar that has it, so Hudi's released jars go ahead of a bundle that was built from source.
 */
export async function generate(jars: readonly string[], java = "java"): Promise<Map<string, string>> {
  const present = Object.entries(PRODUCTS).flatMap(([name, product]) => {
    const named = jars.map((jar) => basename(jar)).filter((jar) => product.main.test(jar));
    const releaseOf = (jar: string): string => product.main.exec(jar)![1]!;
    const mains = named.filter((jar, at) => named.findIndex((first) => releaseOf(first) === releaseOf(jar)) === at);
    if (mains.length > 1) throw new Error(`Found ${mains.join(" and ")}. Give the jars of one version pair at a time.`);
    return mains.map((jar) => ({ file: `${name}-${releaseOf(jar)}.json`, product, jar }));
  });
  if (present.length === 0) throw new Error("Found no jar of Flink, Hudi, the Kafka connector or the operator.");

  const scratch = mkdtempSync(join(tmpdir(), "catalogues-"));
  try {
    const classPath = [...jars, ...unpackPlanner(jars, scratch)];
    const scanned = classPath.filter((jar) => present.some(({ product }) => product.jars.test(basename(jar))));
    // Without verification, a class loads even if its methods name a library that is absent.
    const options = ["-Xverify:none", "-XX:TieredStopAtLevel=1", "-cp", classPath.join(delimiter)];
    const args = [...options, join(__dirname, "OptionDump.java"), ...scanned];
    const { stdout } = await promisify(execFile)(java, args, { maxBuffer: 2 ** 26 });
    const found = stdout.split("\n").flatMap((line) => (line.startsWith("{") ? [JSON.parse(line) as Found] : []));
    return new Map(present.map(({ file, product, jar }) => [file, format(catalogueOf(product, jar, found))]));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
