/** An option's value as the engine sees it: the stated one, else the default in that release's catalogue. */
import { flinkSettings, hudiOptions, hudiProperties, operatorSettings, type Section } from "./engine-options";
import { allSpellings, type Key, type Options, read, textOf } from "../options/options";
import { DEFAULT_PAIR } from "./releases";
import type { Versions } from "./versions";

function valueOf<T>(options: Options, wanted: Key<T>, sections: () => readonly Section[]): T | undefined {
  if (textOf(options, wanted) !== undefined) return read(options, wanted);
  const [option] = sections().flatMap((section) => allSpellings(wanted).flatMap((name) => section.find(name) ?? []));
  return option?.default === undefined ? undefined : wanted.type.read(option.default);
}

/** Undefined when there is no default, or the stated value cannot be read. */
export function flinkValue<T>(configuration: Options, wanted: Key<T>, versions: Versions): T | undefined {
  return valueOf(configuration, wanted, () => [flinkSettings(versions), operatorSettings()]);
}

/** Undefined when there is no default, or the stated value cannot be read. */
export function hudiValue<T>(options: Options, wanted: Key<T>, versions: Versions): T | undefined {
  return valueOf(options, wanted, () => [hudiOptions(versions), hudiProperties(versions)]);
}

const defaults = new Map<string, Map<Key, unknown>>();

/** Sizing a pod asks for the same defaults many times, so each is parsed once. */
function defaultOf<T>(wanted: Key<T>, versions: Versions, lookUp: typeof flinkValue): T {
  const pair = `Flink ${versions.flink} with Hudi ${versions.hudi}`;
  const known = defaults.get(pair) ?? defaults.set(pair, new Map()).get(pair)!;
  if (!known.has(wanted)) {
    const value = lookUp({}, wanted, versions);
    if (value === undefined) throw new Error(`The catalogues of ${pair} have no default for ${wanted.spellings[0]}.`);
    known.set(wanted, value);
  }
  return known.get(wanted) as T;
}

/** Flink's settings, and the release that reads them. A job is one. */
export interface Configured {
  readonly configuration: Options;
  readonly versions: Versions;
}

/** For a key that has a default on every pair. The default also stands in for a value that is invalid or not known yet. */
export function flinkSetting<T>({ configuration, versions }: Configured, wanted: Key<T>): T {
  return read(configuration, wanted) ?? defaultOf(wanted, versions, flinkValue);
}

/** As `flinkSetting`, for a Hudi table's option. A table that names no versions has the default pair's defaults. */
export function hudiOption<T>(table: { readonly options: Options; readonly versions?: Versions }, wanted: Key<T>): T {
  return read(table.options, wanted) ?? hudiDefault(wanted, table.versions);
}

export function hudiDefault<T>(wanted: Key<T>, versions = DEFAULT_PAIR): T {
  return defaultOf(wanted, versions, hudiValue);
}
