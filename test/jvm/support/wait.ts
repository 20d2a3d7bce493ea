import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";

/** Thrown by a probe to end the wait at once, when what it waits for can no longer happen. */
export class GiveUp extends Error {}

/**
 * Calls `probe` until it returns something other than `undefined`, `null` or `false`, and returns that.
 * A probe that throws is tried again, so it may use `expect`; the last error goes into the time-out's message.
 */
export async function waitFor<T>(
  description: string,
  probe: () => T | Promise<T>,
  timeoutMs = 120_000,
): Promise<Exclude<T, undefined | null | false>> {
  const deadline = Date.now() + timeoutMs;
  for (let pause = 100; ; pause = Math.min(pause * 1.5, 1000)) {
    let last: string;
    try {
      const value = await probe();
      if (value !== undefined && value !== null && value !== false) {
        return value as Exclude<T, undefined | null | false>;
      }
      last = `returned ${inspect(value)}`;
    } catch (error) {
      if (error instanceof GiveUp)
        throw new Error(`Gave up waiting for ${description}: ${error.message}`, { cause: error });
      last = `threw: ${messageOf(error)}`;
    }
    if (Date.now() >= deadline) {
      throw new Error(`Waited ${timeoutMs / 1000} s for ${description}. The last probe ${last}`);
    }
    await sleep(pause);
  }
}

/** Does without `instanceof`, which fails under jest for errors that Node itself made. */
export function messageOf(error: unknown): string {
  return (error as Partial<Error> | undefined)?.message || inspect(error);
}
