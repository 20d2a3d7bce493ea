/** What an INSERT's rows do to a table that is not laid out for them. */
import { HUDI } from "../../model/hudi/keys";
import { bucketsOf, isUpserted, keyOf, partitionColumnsOf } from "../../model/hudi/table";
import { read } from "../../model/options/options";
import { hudiOption } from "../../model/versions/engine-keys";
import { hudiOf } from "../../model/versions/releases";
import { branchesOf } from "../../sql/analysis";
import type { Expression } from "../../syntax/tree";
import type { Rule, Verdicts, Written } from "../engine/rule";
import { optionName, worded } from "../support/wording";
import { insertOf } from "../support/writes";

function appendedUpdates(written: Written): Verdicts {
  const { table, statement } = written;
  return (
    !isUpserted(table) &&
    insertOf(written)?.updates && {
      message: `The query emits updates or deletes, and the table's operation is ${hudiOption(table, HUDI.operation)}, which stores each of them as one more row.`,
      fix: `Give the table a key and ${worded(table, 'operation: "upsert"', "'write.operation' = 'upsert'")}, or aggregate in windows, which emit each row once.`,
      at: statement.start,
    }
  );
}

function wholeOverwrite({ table, statement }: Written): Verdicts {
  if (statement.kind !== "insert" || !statement.overwrite || statement.partition.length > 0) return false;
  return (
    partitionColumnsOf(table).length > 0 &&
    read(table.options, HUDI.overwriteMode)?.toUpperCase() !== "DYNAMIC" && {
      message:
        "INSERT OVERWRITE with no PARTITION clause replaces the whole table, also the partitions that the query has no row for.",
      fix: `Add a PARTITION clause, or set ${optionName(table, HUDI.overwriteMode)} to DYNAMIC. If that is meant, waive this rule.`,
      at: statement.start,
    }
  );
}

/** Whether every value of it has one. */
function hasColon(expression: Expression | undefined): boolean {
  if (expression?.kind === "literal") return expression.type === "string" && expression.value.includes(":");
  if (expression?.kind === "arithmetic") return expression.operands.some(hasColon);
  if (expression?.kind === "cast") return hasColon(expression.operand);
  return (
    expression?.kind === "call" &&
    /^(CONCAT(_WS)?|DATE_FORMAT|UPPER|LOWER|TRIM)$/.test(expression.name) &&
    expression.args.some(hasColon)
  );
}

function colonInKey(written: Written): Verdicts {
  const { table } = written;
  const key = keyOf(table);
  if (!hudiOf(table.versions).misreadsColonsInKeys || key.length !== 1 || (bucketsOf(table) ?? 1) === 1) return false;
  const column = insertOf(written)?.columns?.find(({ name }) => name === key[0]);
  return (
    column &&
    branchesOf(column.value).some(({ expression }) => hasColon(expression)) && {
      message: `The key "${column.name}" has a colon in it. Hudi ${table.versions.hudi} then finds nothing to hash, and puts every row into one bucket.`,
      fix: "For a new table, join the key's parts with another sign, or make each a key column.",
      at: column.at,
    }
  );
}

export const WRITTEN_ROW_RULES: readonly Rule[] = [
  {
    id: "hudi/append-only",
    level: "error",
    summary: "A table that is appended to gets no updates or deletes.",
    reason: "Hudi takes them without an error, and stores each revision and each delete as one more row.",
    fix: "Upsert the table by a key, or make the query emit each row once.",
    written: appendedUpdates,
  },
  {
    id: "hudi/overwrite-scope",
    level: "warn",
    summary: "INSERT OVERWRITE of a partitioned table names its partition, or is dynamic.",
    reason: "Otherwise reloading one day removes all the others.",
    fix: "Add a PARTITION clause, or set write.partition.overwrite.mode to DYNAMIC.",
    written: wholeOverwrite,
  },
  {
    id: "hudi/bucket-key-text",
    level: "warn",
    summary: "On Hudi 0.14, a bucketed table's key of one column is not built with a colon.",
    reason: "The bucket index then hashes nothing, so one bucket and one task take every row.",
    fix: "Join the key's parts with another sign.",
    written: colonInKey,
  },
];
