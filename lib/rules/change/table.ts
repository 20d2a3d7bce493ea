import { KEY_CHECK, type TableChange, type TableProposal } from "../../formats/state/change";
import { layoutIn } from "../../formats/state/layout";
import { isSamePlace, type TableRecord } from "../../formats/state/records";
import type { Rule, Verdicts } from "../engine/rule";
import { hudiOf, readsTablesOf, versionsArgument } from "../../model/versions/releases";
import { layoutDifferences } from "../support/layout";
import { schemaFaults } from "./schema";

/** Whether the path still holds the table that was deployed. A new reason in `recreated` says that it does not. */
function continues({ before, after }: TableChange): boolean {
  return isSamePlace(before, after) && (after.recreated === undefined || after.recreated === before.recreated);
}

function waysOut({ recreated }: TableRecord): string {
  const reason =
    recreated === undefined
      ? "recreated: { reason }"
      : "a new reason in recreated (the present one has covered a change already)";
  return `Undo the change, or give the table a new path and backfill it. If nothing was written yet, or you have emptied or rewritten the table to match, say so with ${reason}.`;
}

/** Hudi's releases encode the record key differently when a table has one key column and several partition columns. */
function keyEncodingFaults(table: TableProposal): Verdicts {
  if (!table.ambiguousKey) return false;
  const shape = "The table has one key column and several partition columns";
  if (layoutIn(table.record).indexType === "BUCKET") {
    return {
      message: `${shape}, a key that Hudi 0.14 and 1.2 hash into different buckets. An upgrade would duplicate its rows.`,
      fix: "Keep the table's old versions, or give it a new path and backfill it.",
    };
  }
  return (
    !table.keysChecked && {
      message: `${shape}, a key that Hudi 0.14.1 to 1.0 encode differently. If one of those releases ever wrote the table, an upgrade would duplicate its rows.`,
      fix: `Check that the table's _hoodie_record_key values have the form "column:value", then set options["${KEY_CHECK}"] to false.`,
    }
  );
}

function formatOf({ tableVersion, versions }: TableRecord): number {
  return tableVersion ?? hudiOf(versions).tableVersion;
}

function versionFaults({ before, after, table }: TableChange): Verdicts {
  const [from, to] = [before.versions, after.versions];
  const [stored, written] = [formatOf(before), formatOf(after)];
  if (written < stored && readsTablesOf(to, from)) {
    return {
      message: `The table was deployed with table version ${stored}, and Hudi cannot write it as version ${written}.`,
      fix: `Give the table tableVersion: ${stored}, or give it a new path and backfill it.`,
    };
  }
  // Leaving a stated table version is no step that the table's own versions speak for.
  if (written > stored && before.tableVersion !== undefined && !table.ownTableVersion) {
    return {
      message: `Hudi would upgrade the table from version ${stored} to ${written} at the first write. That cannot be undone, and older readers could no longer open it.`,
      fix: `Give the table tableVersion: ${stored} to stay, or tableVersion: ${written} to upgrade.`,
    };
  }
  if (from.hudi === to.hudi) return false;
  if (!readsTablesOf(to, from)) {
    return {
      message: `The table was deployed on Hudi ${from.hudi}, and would go back to ${to.hudi}, which cannot read it.`,
      fix: `Give the table ${versionsArgument(from)}.`,
    };
  }
  return [
    !table.ownVersions &&
      written > stored && {
        message: `The platform's versions would move the table from Hudi ${from.hudi} to ${to.hudi}. Hudi upgrades it at the first write, and that cannot be undone.`,
        fix: `Give the table ${versionsArgument(from)} to stay, or ${versionsArgument(to)} to upgrade.`,
      },
    keyEncodingFaults(table),
    table.maintainedBy !== undefined && {
      message: `The writer would move to Hudi ${to.hudi}, and the CronJob in ${table.maintainedBy} could no longer open the table.`,
      fix: "Move that stack's CronJob to the same versions at the same time, and waive this rule for one deployment.",
    },
  ];
}

export const TABLE_CHANGE_RULES: readonly Rule[] = [
  {
    id: "change/frozen-property",
    level: "locked",
    summary: "A deployed table keeps its type, key, precombine field, payload, partitioning, index and changelog mode.",
    reason:
      "These decide which file holds a key, and which of its rows wins. Hudi accepts a change of them, and then writes an update beside the old row, or misreads the files that it has.",
    fix: "Undo the change, or backfill a new path. If the table is empty, or was rewritten to match, set `recreated`.",
    tableChange: (change) =>
      continues(change) &&
      layoutDifferences(layoutIn(change.before), layoutIn(change.after)).map(({ property, values: [from, to] }) => ({
        message: `The ${property} of ${change.after.path} changes from ${from} to ${to}. Hudi would accept that, and then duplicate or misread the rows that it has.`,
        fix: waysOut(change.after),
      })),
  },
  {
    id: "change/schema",
    level: "error",
    summary:
      "The only schema changes are a new nullable column at the end, and a longer DECIMAL where Hudi can read it. With `columnsByName`, nullable columns may come and go anywhere.",
    reason:
      "Files keep the schema that they were written with. After any other change, queries and compaction cannot read or merge them.",
    fix: "Keep the existing columns, their order and their types, or backfill a new path.",
    tableChange: (change) =>
      continues(change) &&
      schemaFaults(change).map((message) => ({
        message,
        fix: `Keep the columns that the table has, and add nullable ones at the end. ${waysOut(change.after)}`,
      })),
  },
  {
    id: "change/hudi-version",
    level: "error",
    summary:
      "A table moves to a newer format only through its own `versions` or `tableVersion`, never across a change of key encoding, and never back.",
    reason:
      "Hudi upgrades a table at the first write, and the older release can no longer open it. A release that encodes keys differently also writes each updated row twice.",
    fix: "Set `versions` on the table: the old ones to stay, or the new ones to upgrade it and its CronJob.",
    tableChange: (change) => continues(change) && versionFaults(change),
  },
];
