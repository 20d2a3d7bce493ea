/** Flink matches a query's columns to a table's by position, and silently converts the types that it can. */
import { type DataType, fractionDigits, isTimestamp } from "../../syntax/data-type";
import type { Job } from "../../model/workloads/job";
import { analyse, type AnalysedInsert, branchesOf } from "../../sql/analysis";
import { typeText } from "../../sql/emit/ddl";
import type { Rule, Verdicts } from "../engine/rule";
import { list } from "../support/wording";

/** The positions where the two lists have different names, each of which the other list has at another position. */
function swapped(given: readonly string[], wanted: readonly string[]): number[] {
  const [from, to] = [given, wanted].map((names) => names.map((name) => name.toLowerCase())) as [string[], string[]];
  const astray = [...from.keys()].filter((at) => from[at] !== to[at]);
  const [sent, missed] = [from, to].map((names) => new Set(astray.map((at) => names[at])));
  return astray.filter((at) => missed!.has(from[at]) && sent!.has(to[at]) && !from[at]!.startsWith("expr$"));
}

function pairs(positions: readonly number[], given: readonly string[], wanted: readonly string[]): string {
  return positions
    .slice(0, 4)
    .map((at) => `"${given[at]}" into "${wanted[at]}"`)
    .join(", ");
}

function insertOrder({ columns = [], target }: AnalysedInsert): Verdicts {
  const selected = columns.filter(({ given }) => given !== undefined);
  const [given, wanted] = [selected.map((each) => each.given!), selected.map(({ name }) => name)];
  const positions = swapped(given, wanted);
  return (
    positions.length > 0 && {
      at: selected[positions[0]!]!.at,
      message: `The query has the columns of "${target.name}" in another order. Flink goes by position, and would put ${pairs(positions, given, wanted)}.`,
      fix: `Select them in the order ${list(wanted)}, or list the columns in the query's order: INSERT INTO t (a, b). If the swap is meant, alias each value with AS to the column that it goes into.`,
    }
  );
}

function unionOrder(job: Job): Verdicts {
  return analyse(job).steps.map((step) => {
    const [first = [], ...others] = step.kind === "union" ? step.names : [];
    return others.map((names, index) => {
      const positions = swapped(names, first);
      return (
        positions.length > 0 && {
          at: step.inputs[index + 1]!.at,
          message: `This branch has the first one's columns in another order. Flink goes by position, and would put ${pairs(positions, names, first)}.`,
          fix: `Select them in the order ${list(first)}. If the swap is meant, name each value with AS as the first branch does.`,
        }
      );
    });
  });
}

const WHOLE_DIGITS: Readonly<Record<string, number>> = { TINYINT: 3, SMALLINT: 5, INT: 10, BIGINT: 19 };
const FLOATING_DIGITS: Readonly<Record<string, number>> = { FLOAT: 6, DOUBLE: 15 };

/** The digits before and after the point. Undefined for a type that is no exact number. */
function digitsOf({ name, parameters: [precision = 10, scale = 0] }: DataType): [number, number] | undefined {
  if (name === "DECIMAL") return [precision - scale, scale];
  return name in WHOLE_DIGITS ? [WHOLE_DIGITS[name]!, 0] : undefined;
}

function lossOf(from: DataType, to: DataType): string | undefined {
  const [given, kept] = [digitsOf(from), digitsOf(to)];
  if (to.name === "DECIMAL" && (given ? given[0] > kept![0] : from.name in FLOATING_DIGITS)) {
    return "A number that is too large would become NULL";
  }
  const rounds =
    given &&
    (to.name === "DECIMAL" ? given[1] > kept![1] : given[0] + given[1] > (FLOATING_DIGITS[to.name] ?? Infinity));
  if (rounds) return "Its last digits would be rounded away";
  if (isTimestamp(from) && isTimestamp(to) && fractionDigits(from) > fractionDigits(to)) {
    return "Its last digits of a second would be cut off";
  }
  const [inner, wanted] = [from, to].map(({ elements, fields }) => [...elements, ...fields.map(({ type }) => type)]);
  return inner!.map((type, at) => wanted![at] && lossOf(type, wanted![at])).find(Boolean);
}

function narrowings(job: Job, { columns = [], target }: AnalysedInsert): Verdicts {
  const types = new Map(target.table?.columns.map((column) => [column.name, "type" in column && column.type]));
  return columns.map(({ name, value, at }) => {
    const to = types.get(name);
    const copied = branchesOf(value).filter(({ source, expression, type }) => source && !expression && type);
    const lossy = to && copied.find(({ type }) => lossOf(type!, to));
    if (!lossy) return false;
    const [from, into] = [lossy.type!, to].map((type) => typeText({ ...type, nullable: true }));
    return {
      at,
      message: `"${lossy.source!.column}" is ${from}, and goes into "${name}" of "${target.name}", which is ${into}. ${lossOf(lossy.type!, to)}, with no error.`,
      fix: "Give both columns the same type, so that the source reports a value that does not fit as a bad record. If the loss is meant, write a CAST.",
      // An existing script's values may all fit the narrower type, so it only gets a warning.
      level: job.scripted ? "warn" : undefined,
    };
  });
}

export const COLUMN_FIT_RULES: readonly Rule[] = [
  {
    id: "sql/column-order",
    level: "error",
    summary: "A query lists columns in the same order as its sink, and so does each branch of a union.",
    reason: "Flink matches columns by position. Two of one type change places with no error.",
    fix: "Select them in the sink's order, or list the query's order: INSERT INTO t (a, b).",
    job: (job) => [analyse(job).inserts.map(insertOrder), unionOrder(job)],
  },
  {
    id: "sql/narrowing",
    level: "error",
    summary:
      "A column is not copied into a type with fewer digits, unless a CAST says so. In a script this only warns.",
    reason: "Flink converts it with no error: it rounds, cuts, or stores NULL for a number that is too large.",
    fix: "Declare both columns with one type, or write the CAST.",
    job: (job) => analyse(job).inserts.map((insert) => narrowings(job, insert)),
  },
];
