import { addressOf, DEFAULT_CATALOG, lookUp, runs } from "../../model/script/definitions";
import type { Job } from "../../model/workloads/job";
import type { Name, Statement } from "../../syntax/tree";
import { nodesOf } from "../../syntax/tree/walk";
import { isUnknown } from "../../model/arguments/unknown";
import { settingsFor, usesHiveDialect } from "../../sql/analysis";
import { notEvaluated, type Rule, type Verdict } from "../engine/rule";
import { once } from "../support/sql-steps";

const FIX =
  "Create a catalog of type hive and USE it, and SET 'table.sql-dialect' = 'default' before statements on other tables.";

function namesIn(statement: Statement): Name[] {
  if (statement.kind === "unanalysed") return [statement.target?.name ?? [], statement.defines?.name ?? []].flat();
  const common = new Set(nodesOf(statement, "common-table").map(({ name }) => name));
  const used = nodesOf(statement, "table").map(({ name }) => name);
  const own = statement.kind === "create-table" || statement.kind === "alter-table" ? [statement.name] : [];
  return [...own, ...used.filter(({ parts }) => parts.length > 1 || !common.has(parts[0]!))];
}

function judge(job: Job, name: Name): Verdict | false {
  const { definitions } = job;
  const [at, written] = [name.start, name.parts.join(".")];
  const binding = lookUp(definitions, name);
  const connector = binding?.table?.options.connector;
  if (connector !== undefined && connector !== "hive" && !isUnknown(connector)) {
    const message = `The Hive dialect is used on "${written}", a ${connector} table. It works only on Hive tables.`;
    return { at, message, fix: FIX };
  }
  const { catalog } = addressOf(definitions, name);
  const type = definitions.catalogs[catalog]?.type ?? (catalog === DEFAULT_CATALOG ? "generic_in_memory" : undefined);
  if (type === "hive") return false;
  // A table that the script does not define may come from a Hive catalog that its session already uses.
  if (type === undefined || isUnknown(type) || (job.scripted && !binding && catalog === DEFAULT_CATALOG)) {
    return {
      ...notEvaluated(
        `It is not known whether "${written}" is in a Hive catalog.`,
        "Create the catalog in the same SQL, and USE it.",
      ),
      at,
    };
  }
  return {
    at,
    message: `The Hive dialect is used on "${written}" in "${catalog}", which is not a Hive catalog. The statement would fail.`,
    fix: FIX,
  };
}

export const DIALECT_RULES: readonly Rule[] = [
  {
    id: "sql/hive-dialect",
    level: "error",
    summary: "The Hive dialect is used only on Hive tables, in a Hive catalog.",
    reason:
      "Hive's parser needs a Hive catalog, and knows nothing of other connectors' tables, time attributes or Flink's views.",
    fix: FIX,
    job: (job) =>
      once(
        job.script.syntax
          .filter((statement) => runs(statement) || /^(create|alter)-(table|view)$|^unanalysed$/.test(statement.kind))
          .filter((statement) => usesHiveDialect(settingsFor(job, statement)))
          .flatMap((statement) => namesIn(statement).map((name) => judge(job, name))),
      ),
  },
];
