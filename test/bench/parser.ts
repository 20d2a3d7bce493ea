/** How the time to read a script, and to place each statement, grows with its size. */
import { scriptOf } from "../../lib/sql/script";
import { positionsIn } from "../../lib/syntax/tokens";
import { GROWING } from "../support/sql/shapes";

/** The least processor time of several runs, in milliseconds. */
function cost(text: string): number {
  const runs = Array.from({ length: 9 }, () => {
    const before = process.cpuUsage();
    const positionAt = positionsIn(text);
    for (const { start } of scriptOf(text).syntax) positionAt(start);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  return Math.min(...runs);
}

export function parser(): void {
  for (const [name, make] of Object.entries(GROWING)) {
    const [small, large] = [make(1000), make(10_000)];
    const [slow, fast] = [cost(large), cost(small)];
    const sizes = `${Math.round(large.length / 1024)} KiB in ${slow.toFixed(0)} ms`;
    console.log(
      `${name}: ${(slow / fast).toFixed(1)}x the time for ${(large.length / small.length).toFixed(1)}x the text (${sizes})`,
    );
  }
}
