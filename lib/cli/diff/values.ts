/** Comparing texts that hold placeholders. */
import { locationOf } from "../../model/tables/paths";

const PLACEHOLDER = /<unknown:[\w.[\]-]+>/;

export type Same = (before: string | undefined, after: string | undefined) => boolean;

/** Whether the text is the pattern, with something in place of each placeholder. */
function fits(text: string | undefined, pattern: string | undefined): boolean {
  const [first = "", ...rest] = pattern?.split(PLACEHOLDER) ?? [];
  const last = rest.pop();
  if (last === undefined) return false;
  // An Output may turn out to be undefined.
  if (text === undefined) return [first, ...rest, last].join("") === "";
  let at = text.startsWith(first) ? first.length : Infinity;
  for (const part of rest) {
    const found = at > text.length ? -1 : text.indexOf(part, at);
    at = found < 0 ? Infinity : found + part.length;
  }
  return at <= text.length - last.length && text.endsWith(last);
}

/** For two renders. A placeholder is named after its component, which may have been renamed. */
export const sameSpelling: Same = (before, after) =>
  before === after || JSON.stringify(before?.split(PLACEHOLDER)) === JSON.stringify(after?.split(PLACEHOLDER));

/** For an export and a render: what is unknown on one side is taken to be what the other has there. */
export const sameIfUnchanged: Same = (before, after) =>
  sameSpelling(before, after) || fits(before, after) || fits(after, before);

/** False when two paths differ in what follows their unknown parts, so that no value could make them one place. */
export function mayBeSamePath(a: string, b: string): boolean {
  const [x = "", y = ""] = [a, b].map((path) => {
    const parts = path.split(/<unknown:[\w.[\]-]+>|\[secret\]/);
    return parts.length === 1 ? locationOf(path) : parts.at(-1)!.replace(/\/+/g, "/").replace(/\/$/, "");
  });
  return x.endsWith(y) || y.endsWith(x);
}
