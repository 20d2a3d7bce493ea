/**
 * A program can load two copies of this package, for example through a library of the platform team's. Rules such as
 * "one writer for a table" must see the components of both, so the copies keep their state on the process, and call each
 * other's objects.
 */
import { UserError } from "../errors";

/** Raise it when anything that is reached through `shared` changes its shape. Release 0.1.0 has none. */
export const SHARING_VERSION = 2;

export function shared<Value>(name: string): WeakMap<object, Value> {
  const slots = globalThis as Record<symbol, WeakMap<object, Value> | undefined>;
  return (slots[Symbol.for(`pulumi-flink-hudi.${name}.v1`)] ??= new WeakMap());
}

/** One release's rules and guards would judge the other's components, and miss what they do not know. */
export function requireSameSharing(other: number | undefined): void {
  if (other === SHARING_VERSION) return;
  throw new UserError(
    "Error",
    "This program declares components with two releases of pulumi-flink-hudi that cannot check each other's. " +
      'Find them with "npm ls pulumi-flink-hudi", and have them all use one release, for example with "overrides" in package.json.',
  );
}
