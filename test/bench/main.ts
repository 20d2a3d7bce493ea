/** Runs the named benchmarks, or all, inside the local cluster. BENCH_ROUNDS overrides each one's number of rounds. */
import { audit } from "./audit";
import { check, render } from "./commands";
import { database } from "./database";
import { debezium, decoding } from "./decoding";
import { maintenance } from "./maintenance";
import { parser } from "./parser";
import { preview } from "./preview";
import { samples } from "./samples";
import { moves, upserts } from "./upserts";

const BENCHMARKS: Record<string, () => unknown> = {
  check,
  parser,
  render,
  preview,
  samples,
  decoding,
  debezium,
  upserts,
  moves,
  database,
  maintenance,
  audit,
};

async function main(names: string[]): Promise<void> {
  const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
  if (unknown) throw new Error(`There is no benchmark "${unknown}". They are ${Object.keys(BENCHMARKS).join(", ")}.`);
  for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS)) await BENCHMARKS[name]!();
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error);
  process.exit(1);
});
