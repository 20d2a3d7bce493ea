/** Lookup joins. */
import { rawSizeOf } from "../../model/tables/facts";
import { type Job, knownParallelism } from "../../model/workloads/job";
import { GIB } from "../../model/options/units";
import { analyse, sourcesOf, type TableRead } from "../../sql/analysis";
import { fold, type Joining } from "../../sql/analysis/rows";
import { notEvaluated, type Rule, type Verdict, type Verdicts } from "../engine/rule";
import { factFix } from "../support/wording";
import { joinsStreams, once, sideName, streamingSteps, tablesNamed, unseen } from "../support/sql-steps";

const MAX_LOOKUPS = 5;
/** Counting stops here, so that a long chain of views does not copy a long list at every step. */
const MAX_COUNTED = 100;

/** A union's branches run side by side, so only its longest counts. */
function lookupCount(job: Job): Verdicts {
  const { steps, pipelines } = analyse(job);
  const lookupsOf = fold<readonly Joining[]>(steps, (step, inputs) => {
    if (step.kind !== "join") return inputs.reduce((a, b) => (b.length > a.length ? b : a), []);
    const own = step.versioned && step.method !== "temporal" ? [step] : [];
    return [...new Set([...inputs.flat(), ...own])].slice(0, MAX_COUNTED);
  });
  const lists = pipelines.map(({ rows }) => lookupsOf(rows.step)).filter(({ length }) => length > MAX_LOOKUPS);
  return [...new Map(lists.map((joins) => [joins[MAX_LOOKUPS], joins])).values()].map((joins) => {
    const certain = joins.filter(({ method }) => method === "lookup");
    if (certain.length <= MAX_LOOKUPS) {
      return unseen(
        job,
        joins.find(({ method }) => !method)!,
        `how many of ${joins.length} joins with FOR SYSTEM_TIME AS OF are lookups`,
      );
    }
    return {
      at: certain[MAX_LOOKUPS]!.at,
      message: `The query has ${joins.length === MAX_COUNTED ? "at least " : ""}${certain.length} lookup joins, those in its views included; at most ${MAX_LOOKUPS} are allowed. Each row waits for all of them in turn, and their caches share the heap.`,
      fix: "Merge dimensions that share a key into one table, or split the job.",
    };
  });
}

/** The lookups whose connector loads the whole table into the heap. */
function heldLookups(job: Job, connectors: RegExp): TableRead[] {
  return analyse(job).reads.filter(
    ({ access, table }) =>
      access === "lookup" &&
      connectors.test(table?.options.connector ?? "") &&
      table?.options["lookup.join.cache.type"]?.toLowerCase() !== "rocksdb",
  );
}

function sizeOf({ table }: TableRead): number | undefined {
  return table?.facts.rows === undefined ? undefined : rawSizeOf(table.facts.rows, table.facts);
}

function gigabytes(bytes: number): string {
  return `${Math.ceil((bytes / GIB) * 100) / 100} GiB`;
}

function unsized({ name, table, at }: TableRead): Verdict {
  return {
    ...notEvaluated(`The size of the lookup table "${name}" is not known.`, factFix(table!, "rows", "100000")),
    at,
  };
}

function hudiLookupSize(read: TableRead): Verdict | false {
  const size = sizeOf(read);
  if (size === undefined) return unsized(read);
  return (
    size > GIB && {
      at: read.at,
      table: read.name,
      message: `The Hudi table "${read.name}" holds ${gigabytes(size)}, and a lookup loads all of it into the heap; at most 1 GiB is allowed. The TaskManager would spend its time collecting garbage.`,
      fix: "Look it up in HBase or a database, or read it as a stream and join that.",
    }
  );
}

function lookupMemory(job: Job): Verdicts {
  const reads = heldLookups(job, /^(hudi|hive)$/);
  const total = reads.reduce((sum, read) => sum + (sizeOf(read) ?? 0), 0);
  const copies = Math.min(job.taskManager.slots, knownParallelism(job) ?? Infinity);
  if (total * copies <= GIB) return once(reads.filter((read) => sizeOf(read) === undefined).map(unsized));
  const slots = copies > 1 ? `, as each of its ${copies} slots loads a copy` : "";
  return {
    at: reads.at(-1)!.at,
    message: `The lookups in ${tablesNamed(reads)} hold ${gigabytes(total * copies)} in a TaskManager's heap${slots}. Over 1 GiB, garbage collection slows the job.`,
    fix: `Move the largest to HBase or a database${copies > 1 ? ", or give each TaskManager fewer slots" : ""}.`,
  };
}

/** A stream join on a looked-up column has to come after the lookup, so it is not reported. */
function lookupsFirst(job: Job): Verdicts {
  const lookupBefore = fold<Joining | undefined>(analyse(job).steps, (step, [driving]) => {
    if (step.kind === "join" && step.method === "lookup") return step;
    // Past these, a lookup's columns may have decided which rows are left.
    return step.kind === "aggregate" || step.kind === "over" || step.kind === "match" ? undefined : driving;
  });
  const reported = new Set<Joining>();
  return streamingSteps(job, "join").map(([join]) => {
    const lookup = lookupBefore(join.left.rows.step);
    if (
      !lookup ||
      reported.has(lookup) ||
      join.method !== "regular" ||
      join.type === "subquery" ||
      !joinsStreams(job, join)
    )
      return false;
    if (join.left.joined.some((value) => value.opaque || sourcesOf(value).some(({ read }) => read.access === "lookup")))
      return false;
    reported.add(lookup);
    return {
      at: lookup.at,
      message: `The lookup in "${lookup.right.name ?? "a subquery"}" comes before the stream join with ${sideName(job, join.right)}. That join keeps the looked-up columns in state, and a retraction that looks up a newer value no longer matches the row that it should remove.`,
      fix: "Move the lookup after all stream joins.",
    };
  });
}

export const LOOKUP_RULES: readonly Rule[] = [
  {
    id: "sql/lookup-join-count",
    level: "error",
    summary: "A query has at most 5 lookup joins, views included.",
    reason: "Each row waits for every lookup in turn, and their caches share the TaskManager's heap.",
    fix: "Merge dimensions that share a key into one table, or split the job.",
    job: lookupCount,
  },
  {
    id: "sql/hudi-lookup-size",
    level: "error",
    summary: "A Hudi lookup table holds at most 1 GiB, by the facts `rows` and `rowSize`.",
    reason: "A lookup loads the whole table into the heap, and the TaskManager spends its time collecting garbage.",
    fix: "Look it up in HBase or a database, or join it as a stream.",
    job: (job) => once(heldLookups(job, /^hudi$/).map(hudiLookupSize)),
  },
  {
    id: "sql/lookup-memory",
    level: "warn",
    summary:
      "Hudi and Hive lookup tables total at most 1 GiB a TaskManager, by the facts `rows` and `rowSize`. Each slot has a copy.",
    reason: "They live in the heap, and garbage collection slows the job.",
    fix: "Move the largest to HBase or a database, or use fewer slots.",
    job: lookupMemory,
  },
  {
    id: "sql/lookup-last",
    level: "warn",
    summary: "Lookup joins follow all stream joins that do not need their columns.",
    reason:
      "A stream join keeps the looked-up columns in state. A retraction that looks up a newer value does not match the stored row.",
    fix: "Move the lookup after the stream joins.",
    job: lookupsFirst,
  },
];
