import { addressOf } from "../../model/script/definitions";
import type { Job } from "../../model/workloads/job";
import { perJob } from "../../model/workloads/per-job";
import type { Name } from "../../syntax/tree";
import { nodesOf } from "../../syntax/tree/walk";
import { analyse, type AnalysedInsert, type NamedTable } from "../../sql/analysis";
import type { Rule, Verdicts } from "../engine/rule";
import { isBatch, tablesOf } from "../support/uses";
import { atColumn, atTable, type Place } from "../support/verdicts";

const MAX_NAME_BYTES = 30;

/** Each table's name in the job's SQL, by its offset. */
const namesOf = perJob(
  (job) =>
    new Map<number, Name>(
      job.script.syntax.flatMap((statement) => nodesOf(statement, "name")).map((name) => [name.start, name]),
    ),
);

/** `catalog.database.table`, for a table with the hive connector or from a Hive catalog. Undefined for any other. */
function hiveTableOf(job: Job, { table, at }: NamedTable): string | undefined {
  const isHiveCatalog = (catalog: string): boolean => job.definitions.catalogs[catalog]?.type === "hive";
  if (table ? table.options.connector !== "hive" : !Object.keys(job.definitions.catalogs).some(isHiveCatalog))
    return undefined;
  const name = namesOf(job).get(at);
  const address = name && addressOf(job.definitions, name);
  if (!address || (!table && !isHiveCatalog(address.catalog))) return undefined;
  return `${address.catalog}.${address.database}.${address.object}`.toLowerCase();
}

/** Equal for INSERTs that run at the same time. A batch script runs them in turn, except within a statement set. */
function stageOf(job: Job, insert: AnalysedInsert): unknown {
  if (!job.scripted || !isBatch(job, insert)) return job;
  const { statement } = insert;
  return ("statementSet" in statement ? statement.statementSet : undefined) ?? statement;
}

function readWriteFaults(job: Job): Verdicts {
  const { inserts } = analyse(job);
  const readInStage = new Map<unknown, Set<string | undefined>>();
  for (const insert of inserts) {
    const stage = stageOf(job, insert);
    const tables = readInStage.get(stage) ?? new Set();
    for (const read of insert.reads) tables.add(hiveTableOf(job, read));
    readInStage.set(stage, tables);
  }
  return inserts.map((insert) => {
    const { target } = insert;
    const written = hiveTableOf(job, target);
    return (
      written !== undefined &&
      readInStage.get(stageOf(job, insert))!.has(written) && {
        message: `The job reads the Hive table ${target.name} while it writes it. Hive does not isolate the read from the write, so the read sees partial results, or fails on a file that has gone.`,
        fix: "Write to another table, and swap the two once the job has ended.",
        table: target.name,
        at: target.at,
      }
    );
  });
}

function lengthFault(what: string, name: string, place: Place): Verdicts {
  const bytes = Buffer.byteLength(name);
  return (
    bytes > MAX_NAME_BYTES &&
    !name.includes("${") && {
      message: `The Hive ${what} ${name} has a name of ${bytes} bytes, which is too long for databases and tools that allow only ${MAX_NAME_BYTES}.`,
      fix: `Shorten the name to ${MAX_NAME_BYTES} bytes.`,
      ...place,
    }
  );
}

function nameFaults(job: Job): Verdicts {
  const inCatalog = analyse(job).inserts.filter(({ target }) => !target.table && hiveTableOf(job, target));
  return [
    tablesOf(job, "Hive").map((use) => [
      lengthFault("table", use.table.tableName, atTable(use)),
      use.table.columns.map(({ name }) => lengthFault("column", name, atColumn(use, name))),
    ]),
    inCatalog.map(({ target: { name, at } }) => lengthFault("table", name, { at })),
  ];
}

export const HIVE_RULES: readonly Rule[] = [
  {
    id: "hive/read-write",
    level: "error",
    summary: "A job does not read and write one Hive table.",
    reason: "Hive does not isolate the read from the write, so the read sees partial results or fails.",
    fix: "Write to another table, and swap the two once the job has ended.",
    job: readWriteFaults,
  },
  {
    id: "hive/names",
    level: "warn",
    summary: "The names of Hive tables and columns are at most 30 bytes long.",
    reason: "Longer names are hard to read, and too long for some other databases.",
    fix: "Shorten the name.",
    job: nameFaults,
  },
];
