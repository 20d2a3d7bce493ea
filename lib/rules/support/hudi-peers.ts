/** Who writes a stored Hudi table, and who reads it as a stream. */
import { HUDI } from "../../model/hudi/keys";
import { pathOf, tableLocation } from "../../model/hudi/table";
import { HUDI_READ } from "../../model/options/connector-keys";
import { read, textOf } from "../../model/options/options";
import { HOUR } from "../../model/options/units";
import type { Stack } from "../../model/stack";
import type { Job } from "../../model/workloads/job";
import type { Verdict, Verdicts } from "../engine/rule";
import { peers } from "./peers";
import { distinct, type Sink, sinksOf, type Source, sourcesOf, type Use } from "./uses";
import { eachOf } from "./verdicts";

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

const DEFAULT_LAG = 2 * HOUR;

export function lagOf(writer: Sink, reader: Source | undefined): number {
  return reader?.table.facts.readerLag ?? writer.table.facts.readerLag ?? DEFAULT_LAG;
}

/**
 * Checks each Hudi writer of the job against its streaming readers, and each reader against its writers, and gives the
 * first fault of each. `alone` checks a writer with no reader in the stack, whose fact `readerLag` says that one exists.
 */
export function overPairs(
  job: Job,
  stack: Stack,
  pair: (writer: Sink, reader: Source, judged: Job) => Verdict | false,
  alone: (writer: Sink) => Verdicts,
): Verdicts {
  return [
    eachOf(sinksOf(job, "Hudi"), (writer) => {
      const readers = streamingReadersOf(writer, stack).sort((a, b) => lagOf(writer, b) - lagOf(writer, a));
      if (readers.length > 0) return readers.map((reader) => pair(writer, reader, job)).find(Boolean);
      return writer.table.facts.readerLag !== undefined && alone(writer);
    }),
    eachOf(streamingReadsOf(job), (reader) =>
      writersOf(reader, stack)
        .filter((writer) => writer.job.id !== job.id)
        .map((writer) => pair(writer, reader, job))
        .find(Boolean),
    ),
  ];
}
