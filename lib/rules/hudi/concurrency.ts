/** The other writers of a Hudi table, and the concurrency mode that they are in. */
import { subjectOf } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import type { HudiTable } from "../../model/hudi/table";
import type { Stack } from "../../model/stack";
import { hudiOf } from "../../model/versions/releases";
import { writersOf } from "../support/hudi-peers";
import { runTogether } from "../support/peers";
import type { Sink } from "../support/uses";
import { hudiOption } from "../../model/versions/engine-keys";

export function rivalsOf(sink: Sink, stack: Stack): Sink[] {
  return writersOf(sink, stack).filter((other) => runTogether(sink, other));
}

export function modeOf({ table }: Sink): string {
  return hudiOption(table, HUDI.concurrencyMode);
}

/** From Hudi 1.0 on, such writers share file groups without conflict. */
export function hasNonBlockingMode(table: Pick<HudiTable, "options" | "versions">): boolean {
  return (
    hudiOption(table, HUDI.concurrencyMode) === "NON_BLOCKING_CONCURRENCY_CONTROL" &&
    hudiOf(table.versions).hasNonBlockingWriters
  );
}

export function isNonBlocking({ table, job }: Sink): boolean {
  return hasNonBlockingMode({ options: table.options, versions: job.versions });
}

export function rivalName(rival: Sink, { job }: Sink): string {
  return rival.job.id === job.id ? "another INSERT of this job" : subjectOf(rival.job);
}
