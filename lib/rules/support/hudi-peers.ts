/** Who writes a stored Hudi table, and who reads it as a stream. */
import { HUDI_READ } from "../../model/options/connector-keys";
import { HUDI } from "../../model/hudi/keys";
import { pathOf, tableLocation } from "../../model/hudi/table";
import type { Job } from "../../model/workloads/job";
import { read, textOf } from "../../model/options/options";
import type { Stack } from "../../model/stack";
import { peers } from "./peers";
import { distinct, type Sink, sinksOf, type Source, sourcesOf, type Use } from "./uses";

export function streamingReadsOf(job: Job): Source[] {
  const scans = sourcesOf(job, "Hudi").filter((source) => source.read.access === "scan");
  return distinct(scans).filter(({ table }) => read(table.options, HUDI_READ.streaming));
}

function locationKeys({ table }: Use): string[] {
  return pathOf(table) ? [tableLocation(table)] : [];
}

const writers = peers({ connectors: ["hudi"], usesOf: (job) => sinksOf(job, "Hudi"), keysOf: locationKeys });
const readers = peers({
  connectors: ["hudi"],
  usesOf: streamingReadsOf,
  keysOf: locationKeys,
  traitsOf: ({ table }) => [
    table.facts.readerLag,
    ...[HUDI.changelog, HUDI.cdc].map((key) => textOf(table.options, key)),
  ],
});

export function writersOf(use: Use, stack: Stack): Sink[] {
  return writers(locationKeys(use), use.job, stack);
}

export function streamingReadersOf(use: Use, stack: Stack): Source[] {
  return readers(locationKeys(use), use.job, stack);
}
