/** SQL that Flink's parser would refuse. */
import { componentsOf, type Job } from "../../model/workloads/job";
import type { TableDefinition } from "../../model/tables/table";
import { isMistake, settingsFor, usesHiveDialect } from "../../sql/analysis";
import { type ReadExpression, readExpression } from "../../syntax/parse";
import type { Rule, Verdict, Verdicts } from "../engine/rule";
import { worded } from "../support/wording";
import { flinkOf } from "../../model/versions/releases";

const SYNTAX = "sql/syntax";

/** The computed columns and the watermark of a component, whose SQL is in its arguments. */
function expressionsOf({ tableName, columns, watermark }: TableDefinition): (ReadExpression & { what: string })[] {
  const written = [
    ...columns.flatMap((column) =>
      column.kind === "computed" ? [[`column "${column.name}"`, column.expression]] : [],
    ),
    ...(watermark && "expression" in watermark ? [["watermark", watermark.expression]] : []),
  ];
  return written.map(([part, text]) => ({ ...readExpression(text!), what: `the ${part} of ${tableName}` }));
}

function inComponents(job: Job, judge: (read: ReadExpression, what: string) => Verdict[]): Verdicts {
  return (job.scripted ? [] : componentsOf(job)).map((table) =>
    expressionsOf(table)
      .flatMap((read) => judge(read, read.what))
      .map((verdict) => ({ ...verdict, table: table.tableName })),
  );
}

function syntaxFaults(job: Job): Verdicts {
  const waiver = worded(
    job,
    `add { rule: "${SYNTAX}", reason: "..." } to the job's waivers`,
    `put this above the statement: -- flink-hudi waive ${SYNTAX}: <reason>`,
  );
  const fix = `Correct it. If flink-hudi check --planner shows that Flink accepts it, ${waiver}`;
  return [
    job.script.syntax.map(
      (statement) =>
        statement.kind === "unanalysed" &&
        isMistake(job, statement) && {
          at: statement.at,
          message: `This statement cannot be read. ${statement.reason}`,
          fix,
        },
    ),
    inComponents(job, ({ reason }, what) =>
      reason === undefined ? [] : [{ message: `The expression of ${what} cannot be read. ${reason}`, fix }],
    ),
  ];
}

function reservedFaults(job: Job): Verdicts {
  const { script, versions } = job;
  const fault = (word: string, where = ""): Verdict[] =>
    flinkOf(versions).reservedWords.has(word.toUpperCase())
      ? [
          {
            message: `${word} is a reserved word in Flink ${versions.flink}, which cannot read it as a name${where}.`,
            fix: `Put it in backticks: \`${word}\``,
          },
        ]
      : [];
  return [
    [...script.reservedNames]
      .filter(([statement]) => !usesHiveDialect(settingsFor(job, statement)))
      .map(([, names]) => names.map(({ name, start }) => fault(name).map((verdict) => ({ ...verdict, at: start })))),
    inComponents(job, ({ reservedNames }, what) => reservedNames.flatMap(({ name }) => fault(name, ` in ${what}`))),
  ];
}

export const SYNTAX_RULES: readonly Rule[] = [
  {
    id: SYNTAX,
    level: "error",
    summary: "Every statement parses. Valid kinds that the rules skip are reported as sql/not-analysed.",
    reason:
      "Flink parses a job's SQL as it starts, after the old job has stopped. No other rule can check such a statement.",
    fix: "Correct the statement. Waive this rule for one that `flink-hudi check --planner` accepts.",
    job: syntaxFaults,
  },
  {
    id: "sql/reserved-word",
    level: "error",
    summary: "A table, view, column or alias that is named with one of Flink's reserved words is in backticks.",
    reason: "Flink reserves about 400 words, such as value, day and result. The job would fail as it starts.",
    fix: "Put the name in backticks.",
    job: reservedFaults,
  },
];
