import type { Trouble } from "./troubles";

/** Knows for how long each kind of trouble has lasted without a break. */
export class Patience {
  private since = new Map<string, number>();

  /** Of those that are there now, the first to have lasted beyond its own patience and `least` milliseconds. */
  endedFor(troubles: readonly Trouble[], least: number): Trouble | undefined {
    const now = Date.now();
    this.since = new Map(troubles.map(({ kind }) => [kind, this.since.get(kind) ?? now]));
    return troubles.find(({ kind, patience }) => now - this.since.get(kind)! >= Math.max(patience, least));
  }
}
