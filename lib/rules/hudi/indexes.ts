import { HUDI } from "../../model/hudi/keys";
import { changingPartitionsOf } from "../../model/hudi/stable-columns";
import {
  bucketsOf,
  hasGlobalIndex,
  type HudiTable,
  indexTypeOf,
  isMergeOnRead,
  isUpserted,
  keyOf,
  partitionColumnsOf,
  usesStateIndex,
} from "../../model/hudi/table";
import { nameIn, read } from "../../model/options/options";
import { DAY, formatDuration } from "../../model/options/units";
import { readWord } from "../../model/options/words";
import { hudiOf } from "../../model/versions/releases";
import { notEvaluated, type Rule, type Verdicts } from "../engine/rule";
import { argumentFix, factFix, list, optionName, optionFix, worded } from "../support/wording";
import { hudiDefault, hudiOption } from "../../model/versions/engine-keys";
import { hasNonBlockingMode } from "./concurrency";

function refusedPairings(table: HudiTable): Verdicts {
  const isBucket = indexTypeOf(table) === "BUCKET";
  const resizes = isBucket && read(table.options, HUDI.bucketEngine) === "CONSISTENT_HASHING";
  return [
    resizes &&
      !isMergeOnRead(table) && {
        message: "Hudi refuses the consistent-hashing bucket index on a COPY_ON_WRITE table.",
        fix: `Make the table MERGE_ON_READ, or remove ${optionName(table, HUDI.bucketEngine)}.`,
        option: HUDI.bucketEngine.spellings[0],
      },
    hasNonBlockingMode(table) &&
      !(isMergeOnRead(table) && isBucket && !resizes) && {
        message: "Hudi takes non-blocking writers only on a MERGE_ON_READ table with the simple bucket index.",
        fix: `Give the table that type and index, or remove ${optionName(table, HUDI.concurrencyMode)}.`,
        option: HUDI.concurrencyMode.spellings[0],
      },
  ];
}

export const HUDI_INDEX_RULES: readonly Rule[] = [
  {
    id: "hudi/index-type",
    level: "locked",
    summary:
      "The index type is one that Flink supports, in upper case, and suits the table's type and its concurrency mode.",
    reason:
      "With another engine's index, or one that lives in memory, Flink fails or loses track of keys and duplicates them.",
    fix: "Use the bucket index or the state index.",
    table(table) {
      const { options, versions, readOnly } = table;
      const supported = hudiOf(versions).indexTypes;
      const type = readWord(options, HUDI.indexType) ?? hudiDefault(HUDI.indexType, versions);
      if (readOnly) return false;
      if (!supported.includes(type)) {
        return {
          message: `index.type is ${type}, and on Hudi ${versions.hudi} Flink writes with ${supported.join(" or ")}. It would fail, or lose track of keys and duplicate them.`,
          fix: worded(
            table,
            'Remove the option, and use index: { type: "bucket", buckets } or { type: "state" }.',
            "Set 'index.type' to 'BUCKET' or 'FLINK_STATE'.",
          ),
          option: "index.type",
        };
      }
      return [
        type.endsWith("RECORD_LEVEL_INDEX") &&
          !read(options, HUDI.metadataTable) && {
            message: `The ${type} lives in the metadata table, which is off.`,
            fix: `Turn ${optionName(table, HUDI.metadataTable)} on and set a lock, or use another index.`,
            option: "index.type",
          },
        refusedPairings(table),
      ];
    },
  },
  {
    id: "hudi/state-index-bootstrap",
    level: "error",
    summary: "index.bootstrap.enabled is on for the state index (FLINK_STATE), and off for the bucket index.",
    reason:
      "The state index lives in Flink's state. A job that starts without it takes every stored key for new, and duplicates it.",
    fix: "Turn it on for the state index, and remove it for the bucket index.",
    table(table) {
      const bootstraps = hudiOption(table, HUDI.indexBootstrap);
      if (usesStateIndex(table) && !bootstraps) {
        const byDefault = read(table.options, HUDI.indexType) === undefined ? ", which is Hudi's default," : "";
        return {
          message: `The state index${byDefault} has index.bootstrap.enabled off. After a start without state it would not know the stored keys, and every update would become a second row.`,
          ...optionFix(table, HUDI.indexBootstrap, "true"),
        };
      }
      return (
        !table.readOnly &&
        bootstraps &&
        indexTypeOf(table) === "BUCKET" && {
          message: "index.bootstrap.enabled is on, and a bucket index has no state to load.",
          fix: `Remove ${optionName(table, HUDI.indexBootstrap)}.`,
          option: "index.bootstrap.enabled",
        }
      );
    },
  },
  {
    id: "hudi/state-index-ttl",
    level: "error",
    summary: "The state index keeps keys for ever, or beyond the time in which a row may be updated (`updateWindow`).",
    reason: "An update to a key that the index has forgotten becomes a second row.",
    fix: "Leave index.state.ttl at 0, or raise it above `updateWindow`.",
    table(table) {
      const ttl = Math.round(hudiOption(table, HUDI.indexTtlDays) * DAY);
      if (!usesStateIndex(table) || ttl <= 0) return false;
      const option = "index.state.ttl";
      const forgets = `The index forgets a key after ${formatDuration(ttl)}`;
      if (table.updateWindow === undefined) {
        const fix = argumentFix(table, "updateWindow", '"7 d"');
        return {
          ...notEvaluated(`${forgets}, and it is not known for how long after its creation a row may be updated.`, fix),
          option,
        };
      }
      return (
        ttl <= table.updateWindow && {
          message: `${forgets}, and rows are updated for ${formatDuration(table.updateWindow)}. A late update would become a second row.`,
          fix: `Raise ${worded(table, "index.ttl", `'${option}', which is in days,`)} above updateWindow, or leave it out.`,
          option,
        }
      );
    },
  },
  {
    id: "hudi/global-index",
    level: "warn",
    summary: "The state index is global only if rows can move between partitions.",
    reason:
      "A global index takes a key to be unique across partitions, so a row in a second partition deletes the one in the first.",
    fix: "Turn index.global.enabled off. If rows do move, set `global: true` in `index`, or the fact `rowsMove` in a script.",
    table: (table) =>
      hasGlobalIndex(table) &&
      partitionColumnsOf(table).length > 0 &&
      changingPartitionsOf(table).length === 0 &&
      !table.rowsMove && {
        message: `index.global.enabled is on${read(table.options, HUDI.globalIndex) ? "" : " by default"}, so a key that appears in a second partition is deleted from the first.`,
        fix: worded(
          table,
          'Remove the option or, if rows do move, say so with index: { type: "state", global: true }.',
          "Set 'index.global.enabled' = 'false' or, if rows do move, say so above the table: -- flink-hudi facts: rowsMove = true",
        ),
        option: "index.global.enabled",
      },
  },
  {
    id: "hudi/bucket-hash-field",
    level: "locked",
    summary: "The bucket index hashes only key columns.",
    reason:
      "A row's bucket is chosen by its hash fields. If an update changes one, it lands in another bucket as a second row.",
    fix: "Hash by key columns only, or leave the hash fields out.",
    table(table) {
      const outside = (read(table.options, HUDI.hashFields) ?? []).filter((name) => !keyOf(table).includes(name));
      return (
        !table.readOnly &&
        indexTypeOf(table) === "BUCKET" &&
        outside.length > 0 && {
          message: `The bucket hash fields include ${list(outside)}, outside the key ${list(keyOf(table)) || "(none)"}. An update could land in another bucket, as a second row.`,
          fix: `Set ${worded(table, "index.hashFields", "'hoodie.bucket.index.hash.field', with no spaces,")} to key columns, or leave it out.`,
          option: "hoodie.bucket.index.hash.field",
        }
      );
    },
  },
  {
    id: "hudi/bucket-count",
    level: "warn",
    summary: "The bucket count is even, and at least 4 without partitions. A partitioned table may have 1.",
    reason:
      "The count cannot change once the table has data. An odd one spreads badly over write tasks, and too few leave no room to grow.",
    fix: "Choose an even count, of at least 4 for a table without partitions.",
    table(table) {
      const buckets = bucketsOf(table);
      if (buckets === undefined || !isUpserted(table)) return false;
      const least = partitionColumnsOf(table).length > 0 ? 1 : 4;
      if (buckets >= least && (buckets === 1 || buckets % 2 === 0)) return false;
      return {
        message: `The table has ${buckets} ${buckets < least ? "buckets and no partitions, which leaves no room to grow" : "buckets, an odd number that spreads badly over write tasks"}. The count cannot change later.`,
        fix: `Set ${worded(table, "index.buckets", optionName(table, HUDI.buckets))} to ${Math.max(least, buckets + (buckets % 2))}.`,
        option: HUDI.buckets.spellings[0],
      };
    },
  },
  {
    id: "hudi/state-index-flink-only",
    level: "locked",
    summary: "A table that Spark also writes does not use the state index.",
    reason:
      "That index lives in the Flink job. Spark does not see the rows that are still in log files, and Flink does not see Spark's, so keys are stored twice.",
    fix: "Use the bucket index, which both engines share. A first load or compaction by Spark needs no change.",
    table(table) {
      if (!usesStateIndex(table) || table.facts.sparkWrites === false) return false;
      if (table.facts.sparkWrites === undefined) {
        return notEvaluated(
          "The table has the state index, and it is not known whether Spark writes it too.",
          factFix(table, "sparkWrites", "false"),
        );
      }
      return {
        message:
          "Spark also writes this table (the fact sparkWrites), and its index is in Flink's state, which Spark can neither read nor update. Keys would be stored twice.",
        fix: `Use ${worded(table, 'index: { type: "bucket", buckets }', "'index.type' = 'BUCKET'")} in both engines, on a new path if the table has data.`,
        option: nameIn(table.options, HUDI.indexType),
      };
    },
  },
];
