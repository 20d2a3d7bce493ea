/** What an engine takes a typed key to be: the stated value, else its own default on that version pair. */
import { flinkSettings, hudiOptions, hudiProperties, operatorSettings, type Section } from "./engine-options";
import { allSpellings, type Key, type Options, read, textOf } from "../options/options";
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
