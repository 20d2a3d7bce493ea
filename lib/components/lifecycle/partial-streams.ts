import * as z from "zod";
import { storedColumns } from "../../model/tables/columns";
import { subjectOf } from "../../model/arguments/declared";
import type { HudiTable } from "../../model/hudi/table";
import { type PartialStream, updatesPartially } from "../../model/hudi/partial-update";
import { isPlainObject } from "../../util/plain";
import { choose, identifier, object, text } from "../../model/arguments/schema";
import { didYouMean } from "../../util/suggest";
import { expressionProblem } from "../../syntax/expression";
import { partialInsert } from "../../sql/emit/partial-update";
import { quoteName } from "../../syntax/quote";
import { ArgumentError } from "../errors";
import { readOptions } from "../stacks/stack-outputs";

const expression = text.superRefine(
  (value, context) => {
    const message = expressionProblem(value);
    if (message) context.addIssue({ code: "custom", message });
  },
  { when: ({ value }) => typeof value === "string" },
);

function streamsOf(table: HudiTable): z.ZodType<{ streams: PartialStream[] }> {
  const names = storedColumns(table.columns).map(({ name }) => name);
  const column = z.string().refine((name) => names.includes(name), {
    error: ({ input }) => `The table has no column ${JSON.stringify(input)}.${didYouMean(String(input), names)}`,
  });
  const byName = z.array(column).transform((all) => new Map(all.map((name) => [name, quoteName(name)])));
  const byExpression = z.record(column, expression).transform((all) => new Map(Object.entries(all)));
  const stream = object({
    from: z.preprocess(
      (from) => (typeof from === "string" ? from : (Object(from) as { tableName?: unknown }).tableName),
      identifier,
    ),
    columns: choose((input) => (isPlainObject(input) ? byExpression : byName)),
    where: expression.optional(),
  });
  return object({ streams: z.array(stream).min(1) });
}

export function partialUpdateSql(table: HudiTable, streams: unknown): string {
  const caller = `partialUpdateSql of ${subjectOf(table)}`;
  if (!updatesPartially(table)) {
    const message = "Set it on the table. Without it, each stream's NULLs would overwrite the columns of the others.";
    throw new ArgumentError(caller, [{ path: "partialUpdate", message }]);
  }
  return partialInsert(table, readOptions(streamsOf(table), { streams }, caller).streams);
}
