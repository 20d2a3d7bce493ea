/** The arguments that name another component, or give its contract. */
import { type Kind, type OtherKind, subjectOf } from "../../model/arguments/declared";
import type { OtherTable } from "../../model/tables/other-table";
import { isPlainObject } from "../../util/plain";
import { expected } from "../../model/arguments/schema";
import type { Model } from "../../model/stack";
import { pendingPlaceholder } from "../../model/arguments/unknown";
import { type Declaration, declarations } from "./declaration";
import { type Draft, GivenContract } from "./draft";
import { checkContract, declarationOf } from "../stacks/imports";

type DeclarationOf<K extends Kind> = Declaration<K extends OtherKind ? OtherTable : Extract<Model, { kind: K }>>;

/** The kinds that an argument takes, the usual one first. */
type Kinds<K extends Kind> = K | readonly [K, ...K[]];

function find(draft: Draft, kinds: readonly Kind[], path: string, value: unknown): Declaration | undefined {
  if (!(value instanceof GivenContract))
    return typeof value === "object" && value ? declarations.get(value) : undefined;
  const kind = kinds.find((each) => each === (value.contract as { kind: unknown }).kind) ?? kinds[0]!;
  if (kind === "FlinkSqlJob" || kind === "CompactionCronJob") return undefined;
  return draft.attempt(() => declarationOf(checkContract(kind, value.contract, `${path} of ${draft.subject}`)));
}

function named(kinds: readonly Kind[]): string {
  return kinds.length === 1 ? kinds[0]! : `${kinds.slice(0, -1).join(", ")} or ${kinds.at(-1)}`;
}

function problemWith(kinds: readonly Kind[], value: unknown, found: Declaration | undefined): string {
  const [wanted, hasContract] = [`a ${named(kinds)}`, kinds[0] !== "FlinkSqlJob"];
  if (found) return `Expected ${wanted}, got ${subjectOf(found.model)}.`;
  if (hasContract && pendingPlaceholder(value) !== undefined) {
    return `Expected ${wanted}, got an Output or a Promise. For another stack's, use await ${kinds[0]}.fromStack(reference, output).`;
  }
  return expected(`${wanted}${hasContract && isPlainObject(value) ? " or its contract" : ""}`, value);
}

/**
 * The declaration that an argument refers to. For a wrong argument it notes a problem, which `Draft.judge` then throws.
 */
export function reference<K extends Kind>(
  draft: Draft,
  kind: Kinds<K>,
  path: string,
  value: unknown = draft.args[path],
): DeclarationOf<K> {
  const kinds: readonly Kind[] = typeof kind === "string" ? [kind] : kind;
  const found = find(draft, kinds, path, value);
  if (found && kinds.includes(found.model.kind)) draft.use(found);
  else draft.problem(path, problemWith(kinds, value, found));
  return found as DeclarationOf<K>;
}

export function references<K extends Kind>(draft: Draft, kind: Kinds<K>, path: string, least = 0): DeclarationOf<K>[] {
  const value = draft.args[path] ?? (least === 0 ? [] : undefined);
  if (Array.isArray(value) && value.length >= least) {
    return value.map((item: unknown, index) => reference(draft, kind, `${path}[${index}]`, item ?? null));
  }
  const help = `an array of ${named(typeof kind === "string" ? [kind] : kind)}`;
  draft.problem(path, Array.isArray(value) ? "Expected at least one item." : expected(help, value));
  return [];
}
