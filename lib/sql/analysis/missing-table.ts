/** What to say of a name that the job does not define. It is a fault only where nothing else can define it. */
import { addressOf, DEFAULT_DATABASE, inOuterCatalog } from "../../model/script/definitions";
import type { Job } from "../../model/workloads/job";
import { didYouMean } from "../../util/suggest";
import type { Name } from "../../syntax/tree";
import type { Context } from "./context";
import type { Fault } from "./results";
import { hasPlaceholder } from "../../syntax/tokens";

interface Survey {
  readonly names: ReadonlySet<string>;
  readonly databases: ReadonlySet<string>;
  readonly placeholders: boolean;
  /** The offset of the first statement that could not be parsed, and so may define any table. */
  readonly unread: number;
  /** Each suggestion compares a name with all others, so only the first few faults get one. */
  suggestions: number;
}

const surveys = new WeakMap<Job, Survey>();

function surveyOf(job: Job): Survey {
  const { definitions, script } = job;
  if (!surveys.has(job)) {
    const bindings = Object.values(definitions.bindings).flat();
    const databases = script.syntax.flatMap((each) => (each.kind === "create-database" ? each.name.parts.at(-1)! : []));
    const unread = script.syntax.find(
      (each) =>
        each.kind === "unanalysed" && !each.target && !each.defines && !/^(SELECT|WITH|INSERT)$/.test(each.verb),
    );
    surveys.set(job, {
      names: new Set(bindings.flatMap(({ table, view }) => table?.tableName ?? view?.name ?? [])),
      databases: new Set([DEFAULT_DATABASE, ...databases]),
      placeholders: Object.keys(definitions.bindings).some(hasPlaceholder),
      unread: unread?.start ?? Infinity,
      suggestions: 50,
    });
  }
  return surveys.get(job)!;
}

/** Why the table may exist all the same. */
function elsewhere({ job, settings, at }: Context, name: Name): string | undefined {
  const { databases, placeholders, unread } = surveyOf(job);
  const address = addressOf(job.definitions, name);
  if (name.parts.some(hasPlaceholder)) return "has a placeholder in its name";
  const renamed = Object.keys(settings).some((key) => key.startsWith("table.builtin-"));
  if (inOuterCatalog(job.definitions, name) || !databases.has(address.database) || renamed) return "a catalog may hold";
  if (placeholders) return "a name with a placeholder may stand for";
  if (unread < at) return "a statement that was not analysed may define";
  return job.scripted && job.tables.length === 0
    ? "a script that creates no table must get from its session"
    : undefined;
}

export function missingTable(context: Context, name: Name, written: boolean): Fault {
  const { job } = context;
  const use = `The SQL ${written ? "inserts into" : "reads"} "${name.parts.join(".")}"`;
  const list = written ? "sinks" : "sources";
  const reason = elsewhere(context, name);
  if (reason) {
    const fix = job.scripted ? "Add its CREATE TABLE to the script." : `Declare it, and add it to ${list}.`;
    return { at: name.start, message: `${use}, which ${reason}.`, fix, doubt: true };
  }
  const [survey, object] = [surveyOf(job), name.parts.at(-1)!];
  const hint = survey.names.has(object)
    ? " That name is defined only later, in another database, or before a DROP."
    : didYouMean(object, survey.suggestions-- > 0 ? survey.names : []);
  return {
    at: name.start,
    message: `${use}, which ${job.scripted ? "the script has not created" : `is not among the job's ${list}`}.${hint}`,
    fix: job.scripted
      ? "Correct the name, or create the table before this statement."
      : `Add the table to ${list}, or correct its name in the SQL.`,
  };
}
