/** Makes a job's model together with those of its backfills and erasures. */
import type { Identity } from "../../model/arguments/declared";
import type { Script } from "../../model/script/script";
import type { TableDefinition } from "../../model/tables/table";
import type { Job, Repair } from "../../model/workloads/job";
import { jobModel, type JobParts } from "../../model/workloads/job-model";
import type { JobSettings } from "../../model/workloads/job-schema";
import { helperName, type RepairName, slotLimit, STREAMING_SETTING } from "../../model/workloads/repairs";
import { erasureSql, namesIn, withDefinitions } from "../../sql/emit/repair-sql";
import { parseScript } from "../../sql/script";
import { expressionProblem } from "../../syntax/expression";
import { positionsIn, SqlTextError } from "../../syntax/tokens";
import { deepFreeze } from "../../util/plain";
import type { Draft } from "./draft";
import { checkJob } from "./job-checks";

interface Asked extends RepairName {
  /** The argument that has its SQL. */
  readonly path: string;
  readonly script: Script;
}

function parsed(draft: Draft, path: string, sql: string): Script | undefined {
  try {
    return parseScript(sql);
  } catch (error) {
    if (!(error instanceof SqlTextError)) throw error;
    const { line, column } = positionsIn(sql)(error.offset);
    draft.problem(path, `Line ${line}, column ${column}: ${error.message}`);
    return undefined;
  }
}

function notWritten(table: string, { script }: JobParts): string {
  const written = [...new Set(script.inserts.map((insert) => insert.table))].join(", ");
  return `"${table}" is no HudiSinkTable that this job writes, and its rows go through that job. The job writes ${written}.`;
}

function writtenTable(name: string, { sinks, script }: JobParts): JobParts["sinks"][number] | undefined {
  return sinks.find(({ tableName }) => tableName === name && script.inserts.some(({ table }) => table === name));
}

function backfillsOf(draft: Draft, settings: JobSettings, parts: JobParts): Asked[] {
  return settings.backfills.flatMap(({ id, sql }, at) => {
    const path = `backfills[${at}].sql`;
    const own = parsed(draft, path, sql);
    if (!own) return [];
    const { table, hint } = own.inserts[0]!;
    const overwrites = own.syntax.some((statement) => statement.kind === "insert" && statement.overwrite);
    if (own.inserts.length > 1 || overwrites || Object.keys(hint).length > 0)
      draft.problem(path, "Expected one INSERT INTO, with no OPTIONS on its table. Give each table a backfill.");
    else if (!writtenTable(table, parts)) draft.problem(path, notWritten(table, parts));
    else return { kind: "backfill", id, table, path, script: parseScript(withDefinitions(sql, parts.script)) };
    return [];
  });
}

function erasuresOf(draft: Draft, settings: JobSettings, parts: JobParts): Asked[] {
  return settings.erasures.flatMap(({ id, table, where }, at) => {
    const [path, sink, problem] = [`erasures[${at}].where`, writtenTable(table, parts), expressionProblem(where)];
    if (!sink) draft.problem(`erasures[${at}].table`, notWritten(table, parts));
    if (problem) draft.problem(path, problem);
    const script = sink && !problem && parsed(draft, path, withDefinitions(erasureSql(sink, where), parts.script));
    return script ? { kind: "erasure", id, table, path, script } : [];
  });
}

function isIn(names: ReadonlySet<string>): (table: TableDefinition) => boolean {
  return ({ tableName }) => names.has(tableName.toLowerCase());
}

/** It has the job's pods and settings, and none of its state. */
function readerOf(job: Job, asked: Asked, settings: JobSettings, parts: JobParts): Job {
  const { kind, id, table, script } = asked;
  const stated = Object.entries({ ...settings.flinkConfiguration, ...parts.script.settings });
  const isRead = isIn(namesIn(script.text));
  const reader = jobModel(
    { id: `${job.id} ${id}`, name: job.name },
    {
      ...settings,
      ...{ mode: "batch", existing: false, checkpoint: {}, parallelism: job.parallelism },
      ...{ restore: undefined, maxParallelism: undefined, miniBatch: undefined, sqlFile: undefined },
      ...{
        audit: undefined,
        maxLag: undefined,
        staleAfter: undefined,
        jobManager: { ...settings.jobManager, replicas: 1 },
      },
      deploymentName: helperName(job.objectName, kind, id),
      flinkConfiguration: {
        ...slotLimit(job.parallelism, job.taskManager.slots),
        ...Object.fromEntries(stated.filter(([key]) => !STREAMING_SETTING.test(key))),
      },
    },
    {
      ...parts,
      script,
      after: [],
      // A limit makes a view of the source, which takes no hint with a range.
      sources: parts.sources.filter(isRead).map((source) => ({ ...source, rateLimit: undefined })),
      others: parts.others.filter(isRead),
      sinks: parts.sinks.filter(isRead),
    },
  );
  return { ...reader, stages: { kind, id, table } };
}

/** A source that only they read is left out of the job, which thus keeps its fingerprint. */
export function jobWithRepairs(draft: Draft, identity: Identity, settings: JobSettings, parts: JobParts): Job {
  const all = [...backfillsOf(draft, settings, parts), ...erasuresOf(draft, settings, parts)];
  if (all.length === 0) return jobModel(identity, settings, parts);
  const isStreamed = isIn(namesIn(parts.script.text));
  const isTheirs = isIn(new Set(all.flatMap(({ script }) => [...namesIn(script.text)])));
  const stays = (table: TableDefinition): boolean => isStreamed(table) || !isTheirs(table);
  const job = jobModel(identity, settings, {
    ...parts,
    sources: parts.sources.filter(stays),
    others: parts.others.filter(stays),
  });
  const repairs = all.map((asked): Repair => {
    const reader = readerOf(job, asked, settings, parts);
    const problem = (_: string, message: string): void =>
      draft.problem(asked.path, message.replace(", or remove the mode", ", or a topic of plain records"));
    checkJob({ args: {}, problem }, reader, []);
    return { ...reader.stages!, reader };
  });
  return deepFreeze({ ...job, repairs });
}
