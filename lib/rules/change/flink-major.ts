import { changesStateFormat, keepsState } from "../../formats/state/change";
import type { Rule } from "../engine/rule";
import { restoreLine } from "./restore-advice";

export const FLINK_MAJOR_RULES: readonly Rule[] = [
  {
    id: "change/flink-major",
    level: "locked",
    summary: "A job does not keep its state on a move between Flink 1 and Flink 2.",
    reason:
      "Flink 2 cannot read a Hudi writer's state of Flink 1. It restores an `OVER` window or a deduplication by event time as if it were empty, with no error.",
    fix: 'Reset the job with `restore`. For a job with no stateful query, `"committed-offsets"` goes on where it was.',
    jobChange: (change) =>
      changesStateFormat(change) &&
      keepsState(change) && {
        message: "The job moves to another major release of Flink, which cannot restore its state.",
        fix: `Keep its Flink, or reset it. If its queries keep no state, it goes on exactly where it was with:\n    ${restoreLine(change.after, '"committed-offsets"')}\n  A join, an aggregate or a deduplication starts empty, so set restore.from to { timestamp: "<ISO time>" } or "startFrom" to read its records again.`,
      },
  },
];
