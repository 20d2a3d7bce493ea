import type { FixedField, Manifest } from "../../manifests/manifest";
import { formatPath, isPlainObject, type PropertyPath, valueAt } from "../../util/plain";
import { expected } from "../../model/arguments/schema";
import type { Transform } from "../common-args";
import type { Draft } from "./draft";

export interface CheckedTransform {
  readonly apply: (manifest: Manifest) => Manifest;
  /** Notes a problem for each field that the transform changes after the rules have judged it. */
  readonly check: (manifest: () => Manifest) => void;
}

/** The lines of two texts where they first differ. A file's lines include those inside its JSON strings. */
function firstDifference(before: unknown, after: unknown): [string, string] {
  const [a = [], b = []] = [before, after].map((value) =>
    (typeof value === "string" ? value : (JSON.stringify(value) ?? "nothing")).split(/\n|\\n/),
  );
  const at = a.findIndex((line, index) => line !== b[index]);
  return [a, b].map((lines) => lines[at < 0 ? a.length : at]?.trim().replace(/,$/, "") ?? "nothing") as [
    string,
    string,
  ];
}

function changesIn(before: unknown, after: unknown, path: PropertyPath): string[] {
  if (isPlainObject(before) && isPlainObject(after)) {
    return Object.keys({ ...before, ...after }).flatMap((key) => changesIn(before[key], after[key], [...path, key]));
  }
  if (JSON.stringify(before) === JSON.stringify(after)) return [];
  const [from, to] = firstDifference(before, after);
  return [`It changes ${formatPath(path)} from ${from} to ${to}`];
}

/** Reads the `transform` argument, which has one function for the component's one child. */
export function readTransform(draft: Draft, child: string, fixed: readonly FixedField[]): CheckedTransform {
  const { transform = {} } = draft.args;
  const path = `transform.${child}`;
  if (!isPlainObject(transform))
    draft.problem("transform", expected(`an object, as in { ${child}: (manifest) => ... }`, transform));
  const { [child]: given, ...others } = isPlainObject(transform) ? transform : {};
  for (const name of Object.keys(others))
    draft.problem(`transform.${name}`, `Unknown argument. The only one here is ${child}.`);
  if (given !== undefined && typeof given !== "function") draft.problem(path, expected("a function", given));
  if (typeof given !== "function") return { apply: (manifest) => manifest, check: () => undefined };

  const apply = (manifest: Manifest): Manifest => {
    const copy = JSON.parse(JSON.stringify(manifest)) as Manifest;
    return ((given as Transform)(copy) ?? copy) as Manifest;
  };
  const check = (manifestOf: () => Manifest): void => {
    const before = manifestOf();
    const after = apply(before);
    if (!isPlainObject(after)) return draft.problem(path, expected("it to return a manifest, or nothing", after));
    for (const field of fixed) {
      for (const change of changesIn(valueAt(before, field.path), valueAt(after, field.path), field.path)) {
        draft.problem(path, `${change}, where the rules cannot see it. Use ${field.argument}.`);
      }
    }
  };
  return { apply, check };
}
