const UNFIT = /[^\w.[\]-]/g;

/**
 * The model is plain data, so a value that another resource has yet to produce stands in it as a named placeholder.
 * The model is built again once the value is known.
 */
export function placeholder(name: string): string {
  // Two names must not give one placeholder, so a character that it cannot hold is given by its code.
  const escaped = name
    .replace(/(?<=\[)"|"(?=\])/g, "_")
    .replace(UNFIT, (character) => `_u${character.charCodeAt(0).toString(16).padStart(4, "0")}_`);
  return `<unknown:${escaped}>`;
}

/**
 * The placeholder of an Output in a component's arguments. Stored hashes cover this spelling, so it cannot change,
 * although it turns different names such as `订单` and `用户` into the same underscores.
 *
 * @param count 1 for the first Output with this spelling, 2 for the second, and so on.
 */
export function argumentPlaceholder(name: string, count: number): string {
  return placeholder(name.replace(UNFIT, "_") + (count === 1 ? "" : `[[${count}]]`));
}

/**
 * Removes the counts of `argumentPlaceholder`. A stored hash must not depend on what else the program declares, or in
 * which order.
 */
export function withoutCounts(text: string): string {
  return text.replace(/(<unknown:[\w.[\]-]+)\[\[\d+\]\]>/g, "$1>");
}

export function placeholdersIn(text: string): string[] {
  return text.includes("<unknown:") ? (text.match(/<unknown:[\w.[\]-]+>/g) ?? []) : [];
}

export function isUnknown(text: string): boolean {
  return placeholdersIn(text).length > 0;
}

/** What takes the place of an Output or a Promise in arguments. No schema accepts it but one that asks for it. */
export function pending(placeholder: string): symbol {
  return Symbol(placeholder);
}

export function pendingPlaceholder(value: unknown): string | undefined {
  return typeof value === "symbol" && isUnknown(value.description ?? "") ? value.description : undefined;
}

/** A script's `${name}`, which the tool that submits it fills in, is not known either. */
export function withPlaceholders(text: string): string {
  return text.replace(/\$\{([^{}]*)\}/g, (_, name: string) => placeholder(name || "_"));
}

/** Turns placeholders back into `${name}`, for messages about a script. */
export function asWritten(text: string): string {
  const unescaped = (name: string): string =>
    name.replace(/_u([0-9a-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  return text.replace(/<unknown:([\w.-]+)(?:\[\w+\])?>/g, (_, name: string) => `\${${unescaped(name)}}`);
}

let missed: Set<string> | undefined;

/** Says that the value of this key was wanted, and is not known. */
export function noteUnknown(key: string): void {
  missed?.add(key);
}

/**
 * Runs a check, and also returns the keys that it read while their values were unknown. It saw those as unset, so its
 * result may be wrong.
 */
export function watchingUnknowns<T>(check: () => T): { result: T; unknown: string[] } {
  const [outer, own] = [missed, new Set<string>()];
  missed = own;
  try {
    return { result: check(), unknown: [...own] };
  } finally {
    missed = outer;
  }
}
