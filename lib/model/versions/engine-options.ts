/** Every option that the engines declare, from the data that `npm run build:catalogues` reads out of their jars. */
import type { Versions } from "./versions";
import { flinkOf } from "./releases";

export type TypeName =
  "boolean" | "int" | "long" | "float" | "double" | "string" | "duration" | "memory" | "enum" | "map";

export type Row = readonly [
  key: string,
  type: TypeName | `${TypeName}[]`,
  defaultValue: string | null,
  aliases?: readonly string[],
  values?: readonly string[],
];

export interface CatalogueFile {
  readonly jar: string;
  readonly sections: Readonly<Record<string, readonly Row[]>>;
}

export interface EngineOption {
  readonly key: string;
  readonly type: Row[1];
  /** As a user would write it. */
  readonly default?: string;
  /** The keys that the engine falls back on, in its order. */
  readonly aliases: readonly string[];
  /** An enum's. */
  readonly values: readonly string[];
}

/** The options of one engine, connector or format. */
export class Section {
  readonly options: readonly EngineOption[];
  private readonly byKey = new Map<string, EngineOption>();
  private readonly byAlias = new Map<string, EngineOption[]>();

  constructor(rows: readonly Row[]) {
    this.options = rows.map(([key, type, value, aliases = [], values = []]) => {
      const option = { key, type, default: value ?? undefined, aliases, values };
      this.byKey.set(key, option);
      for (const alias of aliases) this.byAlias.set(alias, [...(this.byAlias.get(alias) ?? []), option]);
      return option;
    });
  }

  /** The option of this name, else the first that falls back on it. */
  find(spelling: string): EngineOption | undefined {
    return this.byKey.get(spelling) ?? this.byAlias.get(spelling)?.[0];
  }

  /**
   * The spellings that mean exactly what this one means, the preferred first. An alias is not enough for that: an old
   * key may set several new options, and an option may fall back on another that has a meaning of its own.
   */
  spellingsLike(spelling: string): string[] {
    const fed = this.fedBy(spelling);
    const names = new Set([...fed.map(({ key }) => key), ...fed.flatMap(({ aliases }) => aliases)]);
    return [...names].filter((name) => this.fedBy(name).every((option) => fed.includes(option)));
  }

  private fedBy(spelling: string): readonly EngineOption[] {
    const own = this.byKey.get(spelling);
    return own ? [own] : (this.byAlias.get(spelling) ?? []);
  }

  spellings(): string[] {
    return [...this.byKey.keys(), ...this.byAlias.keys()];
  }
}

const loaded = new Map<string, Section>();

function section(file: string, name: string): Section | undefined {
  const id = `${file} ${name}`;
  if (loaded.has(id)) return loaded.get(id);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- A run reads only the files that it uses.
  const { sections } = require(`./catalogues/${file}.json`) as CatalogueFile;
  if (Object.hasOwn(sections, name)) loaded.set(id, new Section(sections[name]!));
  return loaded.get(id);
}

/** Flink's configuration, with its table, RocksDB and Kubernetes keys. */
export function flinkSettings({ flink }: Versions): Section {
  return section(`flink-${flink}`, "settings")!;
}

/** What the oldest supported operator, and its autoscaler, read from a job's configuration. */
export function operatorSettings(): Section {
  return section("operator-1.7", "settings")!;
}

/** What Flink itself reads from any table's options. */
export function commonTableOptions({ flink }: Versions): Section {
  return section(`flink-${flink}`, "table")!;
}

/** Without the format's prefix. Undefined for a format that Flink's distribution does not hold. */
export function formatOptions({ flink }: Versions, format: string): Section | undefined {
  return format === "settings" || format === "table" ? undefined : section(`flink-${flink}`, format);
}

/** Undefined for any connector but `kafka` and `upsert-kafka`. */
export function kafkaOptions(versions: Versions, connector: string): Section | undefined {
  return section(flinkOf(versions).kafkaCatalogue, connector);
}

/** The options of Hudi's Flink connector. */
export function hudiOptions({ hudi }: Versions): Section {
  return section(`hudi-${hudi}`, "flink")!;
}

/** The `hoodie.*` properties that the connector passes on to Hudi's own client. */
export function hudiProperties({ hudi }: Versions): Section {
  return section(`hudi-${hudi}`, "core")!;
}
