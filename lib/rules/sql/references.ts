import { subjectOf } from "../../model/arguments/declared";
import { lookUp } from "../../model/script/definitions";
import { isHudiSource } from "../../model/hudi/source";
import { componentsOf, type Job } from "../../model/workloads/job";
import { analyse, type NamedTable } from "../../sql/analysis";
import { unlimitedName } from "../../sql/emit/declarations";
import type { Rule, Verdict, Verdicts } from "../engine/rule";
import { hudiOf, pairThat, versionsArgument } from "../../model/versions/releases";
import { hasPlaceholder } from "../../syntax/tokens";

/** The other rules and the guards know a component's table by its name, so the SQL may not reuse that. */
function componentClashes(job: Job): Verdicts {
  const [{ script }, components] = [job, componentsOf(job)];
  const limited = components.filter(({ rateLimit }) => rateLimit !== undefined);
  const declared = [...components.map(({ tableName }) => tableName), ...limited.map(unlimitedName)];
  const names = [...declared, ...script.created.filter((name) => declared.includes(name))];
  return [...new Set(names.filter((name, index) => names.indexOf(name) < index))].map((name) => ({
    message: `The job has two tables named "${name}", and would fail at start.`,
    fix: "List each table once, and give one of the two another tableName.",
  }));
}

function repeatedCreations({ script, definitions }: Job): Verdicts {
  return script.syntax.map((statement) => {
    if ((statement.kind !== "create-table" && statement.kind !== "create-view") || statement.ifNotExists) return false;
    const { name, start, temporary } = statement;
    if (/\bREPLACE\b/i.test(script.text.slice(start, name.start)) || name.parts.some(hasPlaceholder)) return false;
    const before = lookUp(definitions, name, start - 1);
    const bySql = before !== undefined && (before.view ?? before.table?.origin) !== undefined;
    return (
      bySql &&
      before.temporary === temporary && {
        at: name.start,
        message: `"${name.parts.join(".")}" is created a second time, and Flink would stop there.`,
        fix: "Give one of the two another name, or DROP the first.",
      }
    );
  });
}

function hintsOnLimitedSources(job: Job): Verdict[] {
  return job.hintedSources
    .filter(({ rateLimit }) => rateLimit !== undefined)
    .map((source) => ({
      at: analyse(job).reads.find(({ name, hint }) => name === source.tableName && Object.keys(hint).length > 0)?.at,
      message: `${subjectOf(source)} has a rateLimit, so the job's SQL sees it as a view, and Flink takes no OPTIONS hint on a view.`,
      fix: "Move the hint's options into the source's options.",
    }));
}

/** A table component is declared either for reading or for writing. Its options, and the checks of changes, cover only that use. */
function misuses(job: Job): Verdicts {
  const { inserts, reads } = analyse(job);
  const kindOf = ({ declared }: NamedTable): string | undefined => job.others.find((each) => each === declared)?.kind;
  const isLimited = ({ table }: NamedTable): boolean => table?.rateLimit !== undefined;
  const fault = ({ at }: NamedTable, message: string, fix: string): Verdict => ({ at, message, fix });
  return [
    inserts.map(
      ({ target }) =>
        (kindOf(target) === "HudiSourceTable" || isLimited(target)) &&
        fault(
          target,
          `"${target.name}" is declared for reading, and the SQL writes it.`,
          "Declare the table that is written as a HudiSinkTable or a KafkaSinkTable, and list it in sinks.",
        ),
    ),
    reads.map((read) => {
      const { name, table, access, hint } = read;
      if (kindOf(read) === "KafkaSinkTable") {
        return fault(
          read,
          `"${name}" is declared for writing, and the SQL reads it.`,
          "Call source() on that KafkaSinkTable, list the result in sources, and read that.",
        );
      }
      if (access === "lookup" && table?.options.connector === "hudi" && !hudiOf(job.versions).hasLookupJoins) {
        const fix = `Join it as a stream, or move to ${versionsArgument(pairThat((pair) => hudiOf(pair).hasLookupJoins))}.`;
        return fault(
          read,
          `Hudi ${job.versions.hudi} does not support lookup joins, and the SQL has one on "${name}".`,
          fix,
        );
      }
      return (
        table &&
        isHudiSource(table) &&
        isLimited(read) &&
        (access === "lookup" || Object.keys(hint).length > 0) &&
        fault(
          read,
          `"${name}" has a rateLimit, so the job's SQL sees it as a view, and Flink takes no lookup or OPTIONS hint on a view.`,
          "Remove its rateLimit, or move the hint into its options.",
        )
      );
    }),
  ];
}

export const REFERENCE_RULES: readonly Rule[] = [
  {
    id: "sql/references",
    level: "locked",
    summary: "Tables and columns exist, names are unambiguous, and an INSERT fits its table.",
    reason: "Flink refuses the job as it starts, after the old one has stopped.",
    fix: "Correct the name, or the order and types of the query's columns. Names are case-sensitive, and an INSERT matches columns by position.",
    job: (job) => [
      analyse(job).faults.map(({ doubt, ...fault }): Verdict => (doubt ? { ...fault, level: "not-evaluated" } : fault)),
      !job.scripted && [componentClashes(job), misuses(job)],
      repeatedCreations(job),
      hintsOnLimitedSources(job),
    ],
  },
];
