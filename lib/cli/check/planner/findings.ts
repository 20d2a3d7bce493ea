/** Turns the planner's failures into findings at a line of the user's SQL. One for want of a jar or a catalog is no error. */
import type { Statement } from "../../../syntax/tree";
import { nodesOf } from "../../../syntax/tree/walk";
import type { Finding } from "../../../rules/engine/finding";
import { PLANNER_RULE } from "../../../rules/flink/planner";
import { notEvaluated, type Verdict } from "../../../rules/engine/rule";
import type { RunnableJob } from "../../../sql/emit/runnable";
import { lineStarts, positionsIn } from "../../../syntax/tokens";
import { type Cause, describe, masking } from "./messages";
import { restoringPlaceholders, type Step } from "./steps";

interface StandIn {
  readonly table: string;
  readonly cause: "jar" | "class" | "placeholder" | "catalog" | "sandbox";
  readonly name: string;
}

export interface StepResult {
  /** Outermost first. Empty when Flink took the statement. */
  readonly causes: readonly Cause[];
  readonly standIns: readonly StandIn[];
}

const ADD_JAR = "Put its jar in a folder, and name that with --jars.";
const FILL_IN = "Check the script with its placeholders filled in.";
const NOT_FOUND =
  /Object '.*' not found|LIKE clause not found|Cannot find table|(?:table|view|function|sink|catalog|database) .*does(?: not|n't) exist/i;
const UNKNOWN_FUNCTION = /No match found for function signature (?:\S*\.)?([^(\s]+)\(/;
const UPDATES = /doesn't support consuming/;

const FIXES: readonly (readonly [RegExp, string])[] = [
  [
    /^Table sink .* doesn't support consuming/,
    "Write to a sink that takes updates, such as a Hudi table or upsert-kafka, or make the query append-only.",
  ],
  [
    /Column types of query result and sink/,
    "Select one value for each column of the sink, in its order, and CAST those whose types differ.",
  ],
  [/Column '.*' not found|Unknown identifier/, "Correct the name, in its exact case, or add the column to its table."],
];

function standInVerdict({ table, cause, name }: StandIn): Verdict {
  const [why, fix] = {
    jar: [`no jar has the connector or format '${name}'`, ADD_JAR],
    class: [`its connector lacks the class ${name}`, ADD_JAR],
    placeholder: [`the value of '${name}' is not known`, "None, unless you can check it with that value filled in."],
    catalog: [`it takes its connector from the catalog ${name}`, "None: the planner opens no catalog."],
    sandbox: [`its connector tried to ${name}`, "None: the planner reaches nothing outside itself."],
  }[cause];
  return notEvaluated(`Flink judged only the columns of ${table}, not its options or its updates: ${why}.`, fix!);
}

function definedBy(statement: Statement): string | undefined {
  if (statement.kind === "unanalysed") return statement.defines?.name.parts.at(-1);
  const renamed = "renameTo" in statement ? statement.renameTo : undefined;
  return "name" in statement ? (renamed ?? statement.name).parts.at(-1) : undefined;
}

/** Flink's own position where it has one in this statement's text; else the part that its message names. */
function offsetOf({ statement, sql = "", options }: Step, causes: readonly Cause[]): number {
  const text = causes.map(({ message }) => message).join("\n");
  const defines = statement.kind === "create-table" || statement.kind === "alter-table";
  const [, line, column] = /(?:From|[Aa]t) line (\d+), column (\d+)/.exec(text) ?? [];
  // Flink checks a computed column inside a query that it generates, so that position is not in this text.
  const own = !defines || text.startsWith("SQL parse failed");
  const lineStart = own ? lineStarts(sql)[Number(line) - 1] : undefined;
  if (lineStart !== undefined) return statement.start + Math.min(lineStart + Number(column) - 1, sql.length);
  if (defines) {
    const name = /(?:computed column|[Uu]nknown identifier|[Cc]olumn) '([^']*)'/.exec(text)?.[1] ?? "";
    const uses = ({ start, end }: { start: number; end: number }): boolean =>
      name !== "" && sql.slice(start - statement.start, end - statement.start).includes(name);
    const parts = [
      ...statement.columns.filter(({ expression }) => expression),
      statement.watermark ?? [],
      ...statement.constraints,
    ];
    return (parts.flat().find(uses) ?? statement).start;
  }
  const called = /Invalid function call:\s*(?:[^\s(]*\.)?(\w+)\(/.exec(text)?.[1]!.toUpperCase();
  const calls = called ? nodesOf(statement, "call").filter(({ name }) => name === called) : [];
  if (calls.length === 1) return calls[0]!.start;
  const position = /sink column '.*' at position (\d+)/.exec(text)?.[1];
  if (position && statement.kind === "insert" && statement.query.kind === "select") {
    const { items } = statement.query;
    const direct = !statement.columns && statement.partition.length === 0;
    if (direct && items.every(({ expression }) => expression.kind !== "star"))
      return (items[Number(position)] ?? statement).start;
  }
  return (options.find(({ key }) => text.includes(`for key '${key}'`)) ?? statement).start;
}

/** What earlier statements would have defined, had the planner been able to run them. */
interface Gaps {
  /** In upper case, the names whose definitions Flink did not take. */
  readonly undefinedNames: Set<string>;
  catalogs: boolean;
  modules: boolean;
}

/** Why a failure is not, or may not be, the statement's fault. */
function excuseFor(step: Step, result: StepResult, said: string, gaps: Gaps, scripted: boolean): Verdict | undefined {
  const skipped = (why: string, fix: string): Verdict =>
    notEvaluated(`Flink could not judge this statement: ${why}`, fix);
  const has = (type: RegExp): Cause | undefined => result.causes.find((cause) => type.test(cause.type));
  const missingFunction = UNKNOWN_FUNCTION.exec(said)?.[1];
  const notFound = missingFunction !== undefined || NOT_FOUND.test(said);
  const name = missingFunction ?? /'(.+?)'/.exec(said)?.[1]!.replaceAll("`", "").split(".").at(-1);
  const lost = notFound && name && gaps.undefinedNames.has(name.toUpperCase()) && name;
  if (lost) return skipped(`it uses ${lost}, whose definition Flink did not take.`, `See the finding on ${lost}.`);
  if (has(/SecurityException$/)) return skipped("a connector or function tried to reach outside the planner.", "None.");
  if (
    has(/ClassNotFoundException|NoClassDefFoundError|NoSuchMethodError|NoMatchingTableFactory/) ||
    /Could not find any (format )?factory/.test(said)
  ) {
    return skipped(`a class is missing. ${said}`, ADD_JAR);
  }
  if (has(/OutOfMemoryError|StackOverflowError/)) return skipped("it is too large for the planner here.", "None.");
  // The SQL client's setup may have given it a catalog that the script only names.
  const qualified =
    scripted &&
    nodesOf(step.statement, "name").some(({ parts }) => parts.length === 3 && parts[0] !== "default_catalog");
  if (((gaps.catalogs || qualified) && notFound) || (gaps.modules && missingFunction)) {
    return skipped(
      `it may use a catalog or module, and the planner opens none. ${said}`,
      "Define what it uses in the script, to have it judged.",
    );
  }
  if (scripted && !("execution.runtime-mode" in step.settings) && /batch (execution )?mode/i.test(said)) {
    return skipped(
      `it needs batch mode, and the script states no mode. ${said}`,
      "Add SET 'execution.runtime-mode' = 'batch'.",
    );
  }
  const certain = UPDATES.test(said) || /^Column '[^$']*' not found in any table/.test(said);
  if ((step.templated && !certain) || (scripted && said.includes("${") && !certain) || said.includes("<unknown:")) {
    return skipped(`it has a placeholder. ${said}`, FILL_IN);
  }
  return undefined;
}

/** @param results one for each step that was sent */
export function findingsOf(job: RunnableJob, steps: readonly Step[], results: readonly StepResult[]): Finding[] {
  const settings = Object.entries(job.configuration).map(([key, value]) => ({ key, value }));
  const mask = masking([...settings, ...steps.flatMap(({ options }) => options)]);
  const restore = restoringPlaceholders(job.text);
  const positionAt = positionsIn(job.text);
  const gaps: Gaps = { undefinedNames: new Set(), catalogs: false, modules: false };
  const stoodIn = new Set<string>();
  const findings: Finding[] = [];
  let sent = 0;
  for (const step of steps) {
    const { statement } = step;
    const report = ({ level, message, fix, at = statement.start }: Verdict): void => {
      const place = step.generated ? {} : { file: job.file, ...positionAt(at) };
      const { id: rule } = PLANNER_RULE;
      findings.push({ rule, level: level ?? PLANNER_RULE.level, subject: job.subject, message, fix, ...place });
    };
    const result = step.sql ? results[sent++]! : { causes: [], standIns: [] };
    for (const standIn of result.standIns) {
      if (!stoodIn.has(standIn.table)) report(standInVerdict({ ...standIn, table: restore(standIn.table) }));
      stoodIn.add(standIn.table);
    }
    if (step.unsupported) report(notEvaluated(`The planner does not judge ${step.unsupported}.`, "None."));
    const defined = definedBy(statement);
    if (result.causes.length > 0) {
      const said = restore(describe(result.causes, mask));
      const what = step.generated ? `the definition of ${defined}` : "this statement";
      report(
        excuseFor(step, result, said, gaps, job.scripted) ?? {
          message: `Flink ${job.flink} refuses ${what}, so the job would not start. ${said}`,
          fix: FIXES.find(([pattern]) => pattern.test(said))?.[1] ?? PLANNER_RULE.fix,
          at: offsetOf(step, result.causes),
        },
      );
    }
    if (defined && (step.unsupported || result.causes.length > 0)) gaps.undefinedNames.add(defined.toUpperCase());
    gaps.catalogs ||=
      statement.kind === "create-catalog" ||
      (job.scripted &&
        statement.kind === "use" &&
        statement.object === "catalog" &&
        statement.name.parts[0] !== "default_catalog");
    // A placeholder may stand for whole statements.
    gaps.catalogs ||= step.templated && statement.kind === "unanalysed" && statement.verb.startsWith("$");
    gaps.modules ||= statement.kind === "other" && statement.verb === "LOAD";
  }
  return findings;
}
