import type { TableRecord } from "../../formats/state/records";
import { firstDateKept } from "../../model/hudi/upkeep";
import { formatPeriod } from "../../model/options/units";
import type { Rule } from "../engine/rule";

/** What an `expireAfter` that is new or shorter deletes, as a sentence. */
export function newlyExpired(before: TableRecord | undefined, { expireAfter }: TableRecord): string | false {
  const was = before?.expireAfter;
  return (
    expireAfter !== undefined &&
    expireAfter < (was ?? Infinity) &&
    `expireAfter is ${was === undefined ? "set" : `shortened from ${formatPeriod(was)}`} to ${formatPeriod(expireAfter)}, so the CronJob's next run drops the older partitions for good. The first date that is kept is ${firstDateKept(expireAfter, Date.now())}.`
  );
}

export const EXPIRY_CHANGE_RULES: readonly Rule[] = [
  {
    id: "change/expire-after",
    level: "warn",
    summary: "Setting or shortening `expireAfter` on a deployed table is announced, with the first date that is kept.",
    reason: "The older partitions are deleted, and nothing brings them back.",
    fix: "Check the date before you deploy.",
    tableChange({ before, after }) {
      const message = newlyExpired(before, after);
      return message !== false && { message, fix: "Check that date. To keep more, lengthen expireAfter." };
    },
  },
];
