import { type Declared, subjectOf } from "../../model/arguments/declared";
import type { HudiTable } from "../../model/hudi/table";
import { componentsOf, type Job, type Repair } from "../../model/workloads/job";
import type { CheckedScript } from "../../model/script/script-job";
import { isHudi } from "../../model/script/script-table";
import type { Model, Stack } from "../../model/stack";
import type { TableDefinition } from "../../model/tables/table";
import { watchingUnknowns } from "../../model/arguments/unknown";
import { analyse } from "../../sql/analysis";
import { RULES } from "../catalogue";
import type { Finding } from "./finding";
import { offsetsOf, placeOf, type Scene } from "./place";
import { FILL_IN, type Maintained, notEvaluated, type Rule, type Verdict, type Verdicts } from "./rule";

/** A finding before waivers, with the components whose waivers may cover it. */
export interface Judgement {
  readonly finding: Finding;
  readonly parties: readonly Declared[];
  /** The places in a job's SQL that it concerns, its cause first. */
  readonly offsets?: readonly number[];
}

function flatten(verdicts: Verdicts): Verdict[] {
  if (!verdicts) return [];
  return "message" in verdicts ? [verdicts] : verdicts.flatMap(flatten);
}

/** These rules check the text as it is written and assume no defaults, so a placeholder or a LIKE does not put them in doubt. */
const LITERAL_RULES = /^(options\/|job\/plaintext-secret$)/;

/** Runs a rule on a script. If it read a placeholder, or the table has options that cannot be seen, it is "not evaluated". */
function certain(rule: Rule, check: (rule: Rule) => Verdicts, { table }: Scene): Verdict[] {
  const { result, unknown } = watchingUnknowns(() => flatten(check(rule)));
  if (LITERAL_RULES.test(rule.id)) return result;
  if (unknown.length > 0) {
    const message = `The value of ${unknown.join(", ")} is a placeholder.`;
    return [{ ...notEvaluated(message, FILL_IN), option: unknown[0] }];
  }
  if (table?.origin?.allOptions !== false || result.length === 0) return result;
  const message = `${table.tableName} takes options from a table that the script does not define.`;
  return [notEvaluated(message, "Put the CREATE TABLE that LIKE names into the same file.")];
}

function componentsNamed(name: string | undefined, { job }: Scene): Declared[] {
  return name === undefined || !job || job.scripted
    ? []
    : componentsOf(job).filter(({ tableName }) => tableName === name);
}

/** @param parties The components whose waivers may cover a finding. The first is the finding's subject. */
export function judge(
  parties: readonly [Declared, ...Declared[]],
  check: (rule: Rule) => Verdicts,
  scene: Scene = {},
): Judgement[] {
  const subject = subjectOf(parties[0]);
  return RULES.flatMap((rule) =>
    (scene.job?.scripted ? certain(rule, check, scene) : flatten(check(rule))).map((verdict) => {
      const { message, fix, level = rule.level } = verdict;
      const offsets = offsetsOf(verdict, scene);
      const finding = { rule: rule.id, level, subject, message, fix, ...placeOf(offsets, scene) };
      return { finding, parties: [...parties, ...componentsNamed(verdict.table, scene)], offsets };
    }),
  );
}

/** The findings that an OPTIONS hint adds to those that the table has without it. */
function judgeHint<T extends Declared>(
  job: Job,
  declared: T,
  hinted: T,
  check: (rule: Rule, table: T) => Verdicts,
): Judgement[] {
  const known = new Set(judge([declared], (rule) => check(rule, declared)).map(({ finding }) => finding.message));
  return judge([job, declared], (rule) => check(rule, hinted))
    .filter(({ finding }) => !known.has(finding.message))
    .map(({ finding, parties }) => ({
      finding: { ...finding, message: `With the OPTIONS hint on ${subjectOf(declared)}: ${finding.message}` },
      parties,
    }));
}

function judgeMaintained(maintained: Maintained, stack: Stack): Judgement[] {
  const { cronJob, table, job } = maintained;
  return judge([cronJob, table, ...(job ? [job] : [])], (rule) => rule.maintained?.(maintained, stack));
}

/** A batch job commits once, so it says nothing of how often a table gets commits. */
function streamedBy(job: Job, table: HudiTable): { table: HudiTable; job?: Job } {
  return { table, job: job.batch ? undefined : job };
}

function judgeCreated(table: TableDefinition, job: Job, stack: Stack): Judgement[] {
  return judge([job], (rule) => rule.created?.(table, job, stack), { job, table }).map((judgement) =>
    job.scripted ? { ...judgement, finding: { ...judgement.finding, subject: `table ${table.tableName}` } } : judgement,
  );
}

function judgeJob(job: Job, stack: Stack): Judgement[] {
  const hinted = !job.scripted && job.script.inserts.some(({ hint }) => Object.keys(hint).length > 0);
  return [
    ...judge([job], (rule) => rule.job?.(job, stack), { job }),
    ...job.tables.filter(({ origin }) => origin).flatMap((table) => judgeCreated(table, job, stack)),
    ...job.hintedSources.flatMap((source) => {
      const declared = job.sources.find(({ id }) => id === source.id)!;
      return judgeHint(job, declared, source, (rule, each) => rule.source?.(each, stack));
    }),
    ...job.writes.flatMap(({ declared, table, statement }) => [
      ...(hinted ? judgeHint(job, declared, table, (rule, each) => rule.table?.(each, stack)) : []),
      ...judge([table, job], (rule) => rule.written?.({ table, job, statement }, stack), { job, table, statement }),
      ...stack
        .maintainersOf(table)
        .flatMap((cronJob) => judgeMaintained({ ...streamedBy(job, table), cronJob }, stack)),
    ]),
  ];
}

/** The rules on what a query reads and gives. The others are about a job's state, or about a table's writer. */
const QUERY_RULES =
  /^(sql\/(?!stream-join|bounded|dimension)|options\/|jdbc\/types|hudi\/(read-(start|range)|types-survive)|kafka\/(table|startup|topic-or)|job\/(plaintext-secret|dropped-nulls|legacy-cast))/;

/** Its findings are the job's, but for those whose messages the job has already. */
function judgeRepair(job: Job, { kind, id, reader }: Repair, known: ReadonlySet<string>, stack: Stack): Judgement[] {
  return judgeJob(reader, stack)
    .filter(({ finding }) => QUERY_RULES.test(finding.rule) && !known.has(finding.message))
    .map(({ finding: { rule, level, message, fix }, parties }) => ({
      finding: { rule, level, subject: subjectOf(job), message: `In the ${kind} "${id}": ${message}`, fix },
      parties: [job, ...parties.filter((party) => party !== reader)],
    }));
}

function judgeWithRepairs(job: Job, stack: Stack): Judgement[] {
  const own = judgeJob(job, stack);
  const known = new Set(own.map(({ finding }) => finding.message));
  return [...own, ...(job.repairs ?? []).flatMap((repair) => judgeRepair(job, repair, known, stack))];
}

/** The table once for each writer, with that writer's hint and checkpoint interval applied. As declared if it has no writer. */
function asWritten(table: HudiTable, stack: Stack): { table: HudiTable; job?: Job }[] {
  const written = stack.writesTo(table);
  return written.length > 0 ? written.map((each) => streamedBy(each.job, each.table)) : [{ table }];
}

/** Judges one declaration, and its relations to those that the stack already has. */
export function evaluate(model: Model, stack: Stack): Judgement[] {
  switch (model.kind) {
    case "FlinkPlatform":
      return judge([model], (rule) => rule.platform?.(model));
    case "KafkaSource":
      return judge([model], (rule) => rule.source?.(model, stack));
    case "HudiSinkTable":
      return judge([model], (rule) => rule.table?.(model, stack));
    case "KafkaSinkTable":
    case "HudiSourceTable":
    case "JdbcTable":
    case "ConnectorTable":
      return judge([model], (rule) => rule.other?.(model, stack));
    case "FlinkSqlJob":
      return judgeWithRepairs(model, stack);
    case "CompactionCronJob":
      return [
        ...judge([model], (rule) => rule.cronJob?.(model, stack)),
        ...model.tables
          .flatMap((table) => asWritten(table, stack))
          .flatMap((written) => judgeMaintained({ ...written, cronJob: model }, stack)),
      ];
  }
}

/** Runs the `settled` checks, such as "something compacts this table", which must wait for the declarations after the job. */
export function evaluateSettled(job: Job, stack: Stack): Judgement[] {
  return job.writes.flatMap(({ table, statement }) =>
    judge([table, job], (rule) => rule.settled?.({ table, job, statement }, stack), { job, table, statement }),
  );
}

/** Runs every rule on one script. `stack` holds all the scripts that are checked together. */
export function evaluateScript({ job, judged }: CheckedScript, stack: Stack): Judgement[] {
  // The analysis is cached. If a rule were the first to run it, the placeholders that it reads would make that rule "not evaluated".
  analyse(job);
  const ofTables = judged.flatMap((table) =>
    judge([table], (rule) => (isHudi(table) ? rule.table?.(table, stack) : rule.source?.(table, stack)), {
      job,
      table,
    }),
  );
  return [...ofTables, ...judgeJob(job, stack), ...evaluateSettled(job, stack)];
}
