/** What Flink refuses of an expression's types and functions. It converts no argument or operand by itself. */
import { type DataType, foreignTypeAdvice, isNested, isString } from "../../../syntax/data-type";
import type { Call, Cast, Expression, Operation, Select, SyntaxNode } from "../../../syntax/tree";
import { walk } from "../../../syntax/tree/walk";
import type { Context } from "../context";
import { sourcesOf } from "../lineage";
import type { Value } from "../results";

type Family = "text" | "number" | "time";
type ValueOf = (part: Expression) => Value;

export function familyOf(type: DataType | undefined): Family | undefined {
  if (!type) return undefined;
  if (isString(type)) return "text";
  if (/^((TINY|SMALL|BIG)?INT|DECIMAL|FLOAT|DOUBLE)$/.test(type.name)) return "number";
  return /^(TIMESTAMP(_LTZ)?|DATE)$/.test(type.name) ? "time" : undefined;
}

/** Functions of Hive, Spark, MySQL and Oracle, each with Flink's way. */
const FOREIGN_FUNCTIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    NVL: "COALESCE",
    NVL2: "IF(a IS NOT NULL, b, c)",
    GET_JSON_OBJECT: "JSON_VALUE",
    JSON_EXTRACT: "JSON_VALUE or JSON_QUERY",
    DATE_ADD: "TIMESTAMPADD(DAY, n, t)",
    DATE_SUB: "TIMESTAMPADD(DAY, -n, t)",
    ADD_MONTHS: "TIMESTAMPADD(MONTH, n, t)",
    DATEDIFF: "TIMESTAMPDIFF(DAY, from, to)",
    DATE_TRUNC: "FLOOR(t TO DAY)",
    TO_CHAR: "DATE_FORMAT or CAST",
    STR_TO_DATE: "TO_TIMESTAMP or TO_DATE",
    CURDATE: "CURRENT_DATE",
    LENGTH: "CHAR_LENGTH",
    SIZE: "CARDINALITY",
    POW: "POWER",
    COLLECT_LIST: "COLLECT or LISTAGG",
    COLLECT_SET: "COLLECT(DISTINCT x)",
    GROUP_CONCAT: "LISTAGG",
    SUBSTRING_INDEX: "SPLIT_INDEX",
  }),
);

/** The fewest arguments, and the families that each may have. One list in place of several holds for any number. */
const SIGNATURES: ReadonlyMap<string, readonly [least: number, ...each: string[]]> = new Map<
  string,
  [number, ...string[]]
>([
  ["DATE_FORMAT", [2, "time text", "text"]],
  ["FROM_UNIXTIME", [1, "number", "text"]],
  ["UNIX_TIMESTAMP", [0, "text", "text"]],
  ["TO_TIMESTAMP", [1, "text", "text"]],
  ["TO_DATE", [1, "text", "text"]],
  ["UPPER", [1, "text"]],
  ["LOWER", [1, "text"]],
  ["CHAR_LENGTH", [1, "text"]],
  ["MD5", [1, "text"]],
  ["CONCAT", [1, "text..."]],
  ["CONCAT_WS", [1, "text..."]],
]);

function checkCall(context: Context, call: Call, valueOf: ValueOf): void {
  const { name, args, qualifier, start: at } = call;
  if (qualifier.length > 0 || context.mayRedefine(name)) return;
  const instead = !context.job.script.usesCatalogs && FOREIGN_FUNCTIONS.get(name);
  if (instead) {
    const fix = `Use ${instead}. If the function is your own, declare it with CREATE FUNCTION.`;
    return context.refuse({ at, message: `Flink has no function ${name}.`, fix });
  }
  const [least, ...wanted] = SIGNATURES.get(name) ?? [];
  if (least === undefined || args.some(({ kind }) => kind === "placeholder" || kind === "named-argument")) return;
  const repeats = wanted[0]!.endsWith("...");
  if (args.length < least || (!repeats && args.length > wanted.length)) {
    return context.refuse({ at, message: `${name} does not take ${args.length} arguments.`, fix: "Correct the call." });
  }
  args.forEach((arg, place) => {
    const { type } = valueOf(arg);
    const [family, families] = [familyOf(type), wanted[repeats ? 0 : place]!.replace("...", "")];
    if (!family || families.includes(family)) return;
    const message = `Argument ${place + 1} of ${name} must be ${families.replace(" ", " or ").replace(/^(?!text)/, "a ")}, and is a ${type!.name}.`;
    context.refuse({
      at: arg.start,
      message,
      fix:
        family === "number" && name === "DATE_FORMAT" ? "Convert it with TO_TIMESTAMP_LTZ." : "Convert it with CAST.",
    });
  });
}

function checkCast(context: Context, cast: Cast, valueOf: ValueOf, node: Expression | undefined): void {
  const { start: at, type } = cast;
  const advice = !type.dataType && !/^(INTERVAL|RAW)\b/i.test(type.text) && foreignTypeAdvice(type.text);
  if (advice) return context.refuse({ at: type.start, message: `Flink has no type ${type.text}.`, fix: advice });
  const [from, to] = [valueOf(cast.operand).type, type.dataType];
  const change = `${familyOf(from)} ${to && isNested(to) ? "nested" : familyOf(to)}`;
  const fix = {
    "number time": "Use TO_TIMESTAMP_LTZ(n, 3) for milliseconds, or TO_TIMESTAMP(FROM_UNIXTIME(n)) for seconds.",
    "time number": "Use UNIX_TIMESTAMP(CAST(t AS STRING)), or TIMESTAMPDIFF.",
    "text nested": "Declare the column with that type in its table, or use the JSON functions.",
  }[change];
  if (fix) context.refusePlan({ at, node, message: `Flink does not cast a ${from!.name} to ${to!.name}.`, fix });
}

/** A source that takes filters may be handed one before Flink makes code of it. */
function reachesCode(value: Value): boolean {
  return sourcesOf(value).every(({ read }) => /^((upsert-)?kafka|datagen)$/.test(read.table?.options.connector ?? ""));
}

function checkComparison(
  context: Context,
  { operator, operands, start: at }: Operation,
  valueOf: ValueOf,
  node: Expression | undefined,
): void {
  if (!/^(=|<>|!=|<|<=|>|>=)$/.test(operator)) return;
  const values = operands.map(valueOf);
  const pair = values
    .map(({ type }) => familyOf(type))
    .sort()
    .join(" ");
  const fault = {
    at,
    message: `Flink does not compare a ${values.map(({ type }) => type?.name).join(" with a ")} by ${operator}.`,
    fix: "Give both sides one type: CAST one, or write the literal with or without quotes.",
  };
  if (pair === "number time") context.refuse(fault);
  if (
    pair === "number text" &&
    /^(=|<>|!=)$/.test(operator) &&
    values.some((each) => each.source && reachesCode(each))
  ) {
    context.refusePlan({ ...fault, node });
  }
}

/** The expressions of a `SELECT`, which the evaluator has seen already. */
export function checkExpressions(context: Context, select: Select, valueOf: ValueOf): void {
  const { items, where, having, groupBy = [], from } = select;
  const check = (root: SyntaxNode, isSelected: boolean): void => {
    for (const node of root.kind === "subquery" ? [] : walk(root, ({ kind }) => kind !== "subquery")) {
      if (node.kind === "call") checkCall(context, node, valueOf);
      if (node.kind === "cast") checkCast(context, node, valueOf, isSelected ? node : undefined);
      if (node.kind === "operation") checkComparison(context, node, valueOf, isSelected ? node : undefined);
    }
  };
  for (const { expression } of items) {
    check(expression, true);
    if (expression.kind === "literal" && expression.type === "null") {
      context.refuse({
        at: expression.start,
        message: "Flink takes no NULL without a type here.",
        fix: "Write CAST(NULL AS STRING), with the column's type.",
      });
    }
  }
  const joins = from?.kind === "join" ? from.steps.map(({ on }) => on) : [];
  for (const condition of [where, having, ...joins].filter((each) => each !== undefined)) {
    check(condition, false);
    const { type } = valueOf(condition);
    if (familyOf(type))
      context.refuse({
        at: condition.start,
        message: `This condition is a ${type!.name}, and no BOOLEAN.`,
        fix: "Compare it with something.",
      });
  }
  for (const group of groupBy) check(group, false);
}
