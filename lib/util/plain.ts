export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  // Comparing with Object.prototype would miss objects of another realm, as under jest.
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export type PropertyPath = readonly PropertyKey[];

/** Copies arrays and plain objects, passing everything else through `visit`. */
export function mapLeaves(
  value: unknown,
  visit: (leaf: unknown, path: PropertyPath) => unknown,
  path: PropertyPath = [],
): unknown {
  if (Array.isArray(value)) return value.map((item, index) => mapLeaves(item, visit, [...path, index]));
  if (!isPlainObject(value)) return visit(value, path);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapLeaves(item, visit, [...path, key])]));
}

/** As the path would be written in TypeScript: `options["write.tasks"]`, `primaryKey[0]`. */
export function formatPath(path: PropertyPath): string {
  return path
    .map((key, index) => {
      if (typeof key !== "string") return `[${String(key)}]`;
      if (!/^[A-Za-z_$][\w$]*$/.test(key)) return `[${JSON.stringify(key)}]`;
      return index === 0 ? key : `.${key}`;
    })
    .join("");
}

export function deepFreeze<T>(value: T): T {
  if ((Array.isArray(value) || isPlainObject(value)) && !Object.isFrozen(value)) {
    Object.values(Object.freeze(value)).forEach(deepFreeze);
  }
  return value;
}

export function withoutUndefined<T>(record: Readonly<Record<string, T | undefined>>): Record<string, T> {
  return Object.fromEntries(Object.entries(record).filter((entry): entry is [string, T] => entry[1] !== undefined));
}

export function valueAt(root: unknown, path: PropertyPath): unknown {
  return path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], root);
}

/** Empty where the path leads to no array. */
export function listAt(tree: unknown, ...path: (string | number)[]): unknown[] {
  const value = valueAt(tree, path);
  return Array.isArray(value) ? value : [];
}

export function unlessEmpty<T extends object>(value: T | undefined): T | undefined {
  return value && Object.keys(withoutUndefined(value as Record<string, unknown>)).length > 0 ? value : undefined;
}
