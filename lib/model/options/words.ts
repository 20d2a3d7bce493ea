import { type Key, nameIn, type Options, read } from "./options";
import { isUnknown, noteUnknown } from "../arguments/unknown";

/** For text whose meaning a rule goes by, such as an index type. Unlike a path, it is of no use as a placeholder. */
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
