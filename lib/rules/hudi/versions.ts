/** Where an older version of a row wins over a newer one. */
import { DELETE_FLAG, HUDI } from "../../model/hudi/keys";
import { hasDeleteFlag, type HudiTable, isUpserted, precombineOf } from "../../model/hudi/table";
import { read, textOf } from "../../model/options/options";
import { hudiOption } from "../../model/versions/engine-keys";
import { hudiOf } from "../../model/versions/releases";
import type { Rule, Verdicts } from "../engine/rule";
import { list, optionName } from "../support/wording";

const BY_ARRIVAL = /\.Overwrite(NonDefaults)?WithLatestAvroPayload$/;

function faultsOf(table: HudiTable): Verdicts {
  const { options, origin, versions } = table;
  const ordering = list(precombineOf(table));
  if (!isUpserted(table) || !ordering) return false;
  const payload = hudiOption(table, HUDI.payloadClass);
  const ignoring = BY_ARRIVAL.test(payload)
    ? HUDI.payloadClass
    : read(options, HUDI.mergeMode) === "COMMIT_TIME_ORDERING" && HUDI.mergeMode;
  return [
    origin &&
      textOf(origin.stated, HUDI.precombineField) === undefined && {
        message: `The table names no precombine column, so Hudi orders a row's versions by the column ${ordering}. If that is not the time of the change, an update with a lower value is discarded.`,
        fix: `Set '${HUDI.precombineField.spellings[0]}' to the column that tells which version is newer, even if it is ${ordering}.`,
        column: precombineOf(table)[0],
      },
    ignoring && {
      message: `Under ${ignoring.spellings[0]} = ${textOf(options, ignoring)}, a row replaces the stored one whatever its ${ordering}, so a late old version wins.`,
      fix: `Remove ${optionName(table, ignoring)}.`,
      option: ignoring.spellings[0],
    },
    // A FlinkSqlJob drops such a row before Hudi sees it.
    origin &&
      hasDeleteFlag(table) &&
      hudiOf(versions).appliesOldFlaggedDeletes &&
      /\.(EventTimeAvro|DefaultHoodieRecord)Payload$/.test(payload) && {
        message: `Hudi ${versions.hudi} applies a row with ${DELETE_FLAG} to a base file whatever its ${ordering}, so a late old delete removes a newer row.`,
        fix: "Keep the flag under another name, and filter on it when you read the table.",
        column: DELETE_FLAG,
      },
  ];
}

export const VERSION_RULES: readonly Rule[] = [
  {
    id: "hudi/newest-wins",
    level: "warn",
    summary: "The precombine column is named, and the payload compares it for every update and delete.",
    reason: "Otherwise a late or replayed row can replace a newer one, or a newer one can be discarded.",
    fix: "Name the precombine column, and leave the payload at one that goes by it.",
    table: faultsOf,
  },
];
