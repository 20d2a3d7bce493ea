import {
  type EngineOption,
  flinkSettings,
  hudiOptions,
  hudiProperties,
  type Section,
} from "../versions/engine-options";
import { DAY, HOUR, MINUTE, SECOND, toMillis } from "./units";
import { isUnknown, noteUnknown } from "../arguments/unknown";
import type { Versions } from "../versions/versions";

/** Connector options or Flink configuration, each key in the spelling that the chosen versions read. */
export type Options = Readonly<Record<string, string>>;

export interface ValueType<T> {
  readonly help: string;
  /** Undefined for a value that the engine refuses. */
  read(text: string): T | undefined;
}

/** A key that the library generates or judges. */
export interface Key<T = unknown> {
  /** Every spelling, the one that the engine prefers first. */
  readonly spellings: readonly [string, ...string[]];
  /** A later name of the key. It is the one that is written for a release whose catalogue has it. */
  readonly newer?: string;
  readonly type: ValueType<T>;
}

export function key<T>(type: ValueType<T>, ...spellings: [string, ...string[]]): Key<T> {
  return { type, spellings };
}

export function renamed<T>(newer: string, older: Key<T>): Key<T> {
  return { ...older, newer };
}

function numeric(pattern: RegExp, help: string, accept: (value: number) => boolean = () => true): ValueType<number> {
  return { help, read: (text) => (pattern.test(text) && accept(parseFloat(text)) ? parseFloat(text) : undefined) };
}

/** Java trims a decimal, and lets it end in `f` or `d`. It does neither for a whole number. */
const DECIMAL = /^[\0- ]*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?[fd]?[\0- ]*$/i;

/** Nanoseconds, for the units that typed arguments do not have. */
const TINY_UNITS: readonly [RegExp, number][] = [
  [/^(µs|micro(second)?s?)$/, 1000],
  [/^(ns|nano(second)?s?)$/, 1],
];

export const STRING: ValueType<string> = { help: "text", read: (text) => text };
export const INTEGER = numeric(/^[+-]?\d+$/, "a whole number");
export const POSITIVE = numeric(/^\+?\d+$/, "a whole number above zero", (value) => value > 0 && value < 2 ** 31);
export const NUMBER = numeric(DECIMAL, "a number");
export const FRACTION = numeric(DECIMAL, "a fraction from 0 up to 1", (value) => value >= 0 && value < 1);

export const BOOLEAN: ValueType<boolean> = {
  help: "true or false",
  read: (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() === "true" : undefined),
};

export const ISO_DURATION =
  /^\s*P(?!T?\s*$)(?:(\d+)D)?(?:T(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d{0,9})?)S)?)?\s*$/i;

/** The syntax of any Flink release, which is narrower than that of typed arguments. */
export const DURATION: ValueType<number> = {
  help: 'a whole number with one unit, such as "90 s"',
  read(text) {
    const iso = ISO_DURATION.exec(text);
    if (iso)
      return Math.floor(
        [DAY, HOUR, MINUTE, SECOND].reduce((sum, unit, at) => sum + unit * Number(iso[at + 1] ?? 0), 0),
      );
    const [, count, unit = ""] = /^(\d{1,40})\s*([a-zµ]*)$/i.exec(text.trim()) ?? [];
    if (count === undefined) return undefined;
    const nanos = TINY_UNITS.find(([pattern]) => pattern.test(unit.toLowerCase()))?.[1];
    const millis = nanos ? nanos / 1e6 : toMillis(`1${unit || "ms"}`);
    return millis !== undefined && BigInt(count) < 2n ** 63n ? Math.floor(Number(count) * millis) : undefined;
  },
};

export const MEMORY: ValueType<number> = {
  help: 'a whole number with one of Flink\'s units, such as "1536m" or "2 gb"',
  read(text) {
    const [, count, unit = "b"] =
      /^(\d{1,40})\s*(b|bytes|[kmgt]b?|(?:kibi|mebi|gibi|tebi)bytes)?$/i.exec(text.trim()) ?? [];
    if (count === undefined) return undefined;
    // Flink holds a size in a long, and its largest is the usual way to say "no limit".
    const bytes = BigInt(count) * 1024n ** BigInt("bkmgt".indexOf(unit[0]!.toLowerCase()));
    return bytes < 2n ** 63n ? Number(bytes) : undefined;
  },
};

export function oneOf<const Value extends string>(values: readonly Value[], letterCase?: "any case"): ValueType<Value> {
  const fold = (text: string): string => (letterCase ? text.toLowerCase() : text);
  return { help: `one of ${values.join(", ")}`, read: (text) => values.find((value) => fold(value) === fold(text)) };
}

/** Column names with commas between them. Hudi trims none. */
export const NAMES: ValueType<string[]> = { help: "column names", read: (text) => (text ? text.split(",") : []) };

function isDeclared(spelling: string, versions: Versions): boolean {
  return [flinkSettings, hudiOptions, hudiProperties].some((section) => section(versions).find(spelling));
}

export function spellingOf(wanted: Key, versions: Versions): string {
  return wanted.newer && isDeclared(wanted.newer, versions) ? wanted.newer : wanted.spellings[0];
}

export function allSpellings(wanted: Key): readonly string[] {
  return wanted.newer ? [wanted.newer, ...wanted.spellings] : wanted.spellings;
}

/** The key as it is spelled in these options, for messages. */
export function nameIn(options: Options, wanted: Key): string {
  return allSpellings(wanted).find((spelling) => Object.hasOwn(options, spelling)) ?? wanted.spellings[0];
}

export function textOf(options: Options, wanted: Key): string | undefined {
  return options[nameIn(options, wanted)];
}

/** Undefined when the key is not set, is not known yet, or holds a value that `options/invalid-value` reports. */
export function read<T>(options: Options, wanted: Key<T>): T | undefined {
  const text = textOf(options, wanted);
  if (text === undefined) return undefined;
  if (wanted.type === STRING || !isUnknown(text)) return wanted.type.read(text);
  noteUnknown(nameIn(options, wanted));
  return undefined;
}

export type Setting = readonly [key: Key, value: string | number | boolean | undefined];

export function toOptions(versions: Versions, settings: readonly Setting[]): Options {
  return Object.fromEntries(
    settings.flatMap(([wanted, value]) => (value === undefined ? [] : [[spellingOf(wanted, versions), String(value)]])),
  );
}

/** The keys of one engine or connector: those that the library names with a `Key`, and all that its jars declare. */
export class Catalogue {
  private readonly bySpelling = new Map<string, Key>();

  /**
   * @param sections The engine's declared options. Where two sections have a key, the first counts.
   * @param overriding Matches the old spellings that win over the new one when both are set.
   */
  constructor(
    keys: Readonly<Record<string, Key>>,
    readonly sections: (versions: Versions) => readonly Section[] = () => [],
    private readonly overriding?: RegExp,
  ) {
    for (const known of Object.values(keys)) {
      for (const spelling of allSpellings(known)) this.bySpelling.set(spelling, known);
    }
  }

  find(spelling: string): Key | undefined {
    return this.bySpelling.get(spelling);
  }

  declared(versions: Versions, spelling: string): EngineOption | undefined {
    return this.sectionOf(versions, spelling)?.find(spelling);
  }

  private sectionOf(versions: Versions, spelling: string): Section | undefined {
    return this.sections(versions).find((section) => section.find(spelling));
  }

  /** The spellings that set the same thing as this one, in the order in which the engine prefers them. */
  rivals(versions: Versions, spelling: string): readonly string[] {
    const known = this.find(spelling);
    const typed = known ? allSpellings(known) : [spelling];
    const main = typed.find((name) => this.declared(versions, name));
    if (main === undefined) return typed;
    const section = this.sectionOf(versions, main)!;
    const declared = section.spellingsLike(main);
    // Hudi lays its own properties over what it has translated from Flink's options.
    const over = typed.filter((name) => !section.find(name) && this.declared(versions, name)?.key === name);
    return [...new Set([...over, ...declared.filter((name) => this.overriding?.test(name)), ...declared, ...typed])];
  }

  /** Of the spellings that these options have for a key, the one that counts. */
  winner(versions: Versions, options: Options, spelling: string): string {
    return this.rivals(versions, spelling).find((name) => Object.hasOwn(options, name)) ?? spelling;
  }

  /**
   * Merges layers of options so that a later one wins, whichever spelling each uses. A key that has a `Key` is
   * rewritten to the spelling that these versions prefer. Any other is kept as written, and removes its other spellings
   * from the earlier layers.
   */
  overlay(versions: Versions, ...layers: readonly Options[]): Options {
    const merged = new Map<string, string>();
    for (const [depth, layer] of layers.entries()) {
      const seen = new Set<Key>();
      for (const [spelling, value] of Object.entries(layer)) {
        const known = this.find(spelling);
        const name = known ? spellingOf(known, versions) : spelling;
        const rivals = depth > 0 ? this.rivals(versions, spelling) : [];
        for (const rival of rivals) if (rival !== name && !Object.hasOwn(layer, rival)) merged.delete(rival);
        merged.set(name, known && seen.has(known) ? layer[this.winner(versions, layer, spelling)]! : value);
        if (known) seen.add(known);
      }
    }
    return Object.fromEntries(merged);
  }
}
