/** Times things side by side, and prints their ratios. */
import { readdirSync, readFileSync } from "node:fs";

export interface Cost {
  readonly seconds: number;
  /** The peak of the resident memory of all the processes that the work started. */
  readonly mib: number;
}

/** Work that is ready to be timed. It throws if it did not do what it should. */
export type Work = () => unknown;

function residentMib(pid: string): number {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").match(/\d+/g) ?? [],
    );
    const own =
      pid === "self" ? 0 : Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0);
    return children.reduce((sum, child) => sum + residentMib(child), own / 1024);
  } catch {
    return 0; // It has just ended.
  }
}

async function costOf(work: Work): Promise<Cost> {
  let mib = 0;
  const sampler = setInterval(() => (mib = Math.max(mib, residentMib("self"))), 250);
  const start = performance.now();
  try {
    await work();
    return { seconds: (performance.now() - start) / 1000, mib };
  } finally {
    clearInterval(sampler);
  }
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1]!;
}

/** Each side's median over rounds in which the sides take turns. A side's own preparation is not timed. */
export async function sideBySide<Side extends string>(
  rounds: number,
  sides: Record<Side, () => Work | Promise<Work>>,
): Promise<Record<Side, Cost>> {
  const names = Object.keys(sides) as Side[];
  const costs = new Map(names.map((name) => [name, [] as Cost[]]));
  for (let round = 0; round < (Number(process.env.BENCH_ROUNDS) || rounds); round++) {
    for (const name of round % 2 ? [...names].reverse() : names)
      costs.get(name)!.push(await costOf(await sides[name]()));
  }
  const medians = [...costs].map(([name, all]) => [
    name,
    { seconds: median(all.map(({ seconds }) => seconds)), mib: median(all.map(({ mib }) => mib)) },
  ]);
  return Object.fromEntries(medians) as Record<Side, Cost>;
}

type Target = { readonly atMost: number } | { readonly atLeast: number };

function verdict(ratio: number, target: Target): string {
  const [bound, met] =
    "atMost" in target
      ? [`at most ${target.atMost}`, ratio <= target.atMost]
      : [`at least ${target.atLeast}`, ratio >= target.atLeast];
  return `; ${bound}x: ${met ? "met" : "MISSED"}`;
}

export function report(measure: string, ours: number, theirs: number, unit: string, target?: Target): void {
  const ratio = ours / theirs;
  const figures = [ours, theirs].map((value) => Number(value.toPrecision(3))).join(" / ");
  console.log(`${measure}: ${ratio.toFixed(2)}x (${figures} ${unit})${target ? verdict(ratio, target) : ""}`);
}
