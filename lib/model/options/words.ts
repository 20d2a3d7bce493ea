import { type Key, nameIn, type Options, read } from "./options";
import { isUnknown, noteUnknown } from "../arguments/unknown";

/**
 * As `read`, but undefined for a value that is not known yet. It is for text that a rule interprets, such as an index
 * type. `read` returns the placeholder, which suits a path that is only compared.
 */
export function readWord(options: Options, wanted: Key<string>): string | undefined {
  const text = read(options, wanted);
  if (text === undefined || !isUnknown(text)) return text;
  noteUnknown(nameIn(options, wanted));
  return undefined;
}

/** A name with a letter for each placeholder in it, so that the rest of it can be judged. */
export function filledIn(name: string): string {
  return name.replace(/\$\{[^{}]*\}|<unknown:[^>]*>/g, "x");
}
