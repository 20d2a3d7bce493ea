/** What several rules ask about a change of a job. */
import type { JobChange } from "../../formats/state/change";
import type { SourceRecord } from "../../formats/state/records";

export function sourceChanges({ before, after }: JobChange): [SourceRecord, SourceRecord][] {
  return after.sources.flatMap((now) =>
    before.sources
      .filter(({ tableName }) => tableName === now.tableName)
      .map((then): [SourceRecord, SourceRecord] => [then, now]),
  );
}

/** Whether the job streams before and after the change. Only a batch job has a `run`, and it keeps no state. */
export function bothStream({ before, after }: JobChange): boolean {
  return before.run === undefined && after.run === undefined;
}
