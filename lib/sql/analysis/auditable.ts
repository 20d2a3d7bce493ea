/** Which of a job's INSERTs an audit can repeat, and what it has to know of each. */
import { HUDI } from "../../model/hudi/keys";
import { updatesPartially } from "../../model/hudi/partial-update";
import { type HudiTable, indexTypeOf, keyOf, partitionColumnsOf, precombineOf } from "../../model/hudi/table";
import { expireAfterOf } from "../../model/hudi/upkeep";
import { FLINK } from "../../model/options/flink-keys";
import { read } from "../../model/options/options";
import { storedColumns } from "../../model/tables/columns";
import type { Job } from "../../model/workloads/job";
import { perJob } from "../../model/workloads/per-job";
import type { Expression } from "../../syntax/tree";
import { nodesOf } from "../../syntax/tree/walk";
import { stepsOf } from "./copies";
import { analyse } from "./index";
import { functionsOf, lineageOf } from "./lineage";
import type { AnalysedInsert, Value } from "./results";
import type { Step, TopN } from "./rows";

export interface AuditedTable {
  readonly name: string;
  /** Its place among the job's inserts. */
  readonly insert: number;
  readonly sources: readonly string[];
  readonly precombine?: string;
  /** The columns that are not compared, since they would come out otherwise the second time. */
  readonly unequal?: readonly string[];
  readonly keepsFirst?: true;
  /** Whether the job may have forgotten a key's earlier records. */
  readonly forgets?: true;
}

export interface Auditable {
  readonly tables: readonly AuditedTable[];
  readonly refused: readonly { readonly name: string; readonly reason: string }[];
}

const VOLATILE =
  /^(NOW|PROCTIME|UUID|RAND|RAND_INTEGER|CURRENT_(DATE|TIME|TIMESTAMP|ROW_TIMESTAMP|WATERMARK)|LOCALTIME(STAMP)?)$/;

function isVolatile(expression: Expression | undefined): boolean {
  const calls = expression ? nodesOf(expression, "call") : [];
  return calls.some(({ name, args }) => VOLATILE.test(name) || (name === "UNIX_TIMESTAMP" && args.length === 0));
}

/** A rank that is ordered by processing time is the order of the records. */
function varies(value: Value): boolean {
  return !functionsOf(value).has("ROW_NUMBER") && lineageOf([value]).some(({ expression }) => isVolatile(expression));
}

const MIXING: Partial<Record<Step["kind"], string>> = {
  join: "has a join",
  match: "has MATCH_RECOGNIZE",
  constant: "has rows that come from no record",
  unknown: "could not be analysed",
};

function faultOfRank({ limit, ranking: { call, partition, order } }: TopN): string | undefined {
  if (limit !== 1 || partition.length === 0 || call.name !== "ROW_NUMBER") return "has a Top-N";
  const terms = [...partition, ...order.map(({ value }) => value).filter(({ time }) => time !== "processing")];
  return terms.some(varies) ? "deduplicates by the clock or by chance" : undefined;
}

function faultOfStep(step: Step, _: number, all: readonly Step[]): string | undefined {
  switch (step.kind) {
    case "aggregate":
      return `has ${step.clause}`;
    case "top-n":
      return faultOfRank(step);
    case "over":
      return all.some((it) => it.kind === "top-n" && it.ranking.call === step.call) ? undefined : "has an OVER window";
    case "select":
      if (step.select.limit !== undefined) return "has a LIMIT";
      return step.conditions.some(varies) ? "filters by the clock or by chance" : undefined;
    default:
      return MIXING[step.kind];
  }
}

/** A reader takes a partition's value from its folder, whose name may hold less of a time. */
function coarsened(table: HudiTable): string[] {
  const isFormatted = [HUDI.partitionFormat, HUDI.keyGeneratorClass].some((key) => read(table.options, key));
  return storedColumns(table.columns)
    .filter(
      ({ name, type }) => partitionColumnsOf(table).includes(name) && (isFormatted || /^TIMESTAMP/.test(type.name)),
    )
    .map(({ name }) => name);
}

function varyingIn({ columns = [] }: AnalysedInsert): string[] {
  return columns.filter(({ value }) => varies(value)).map(({ name }) => name);
}

function faultOfTable(table: HudiTable, insert: AnalysedInsert): string | false {
  const [cut, varying] = [coarsened(table), varyingIn(insert)];
  const finding = [...keyOf(table), ...(expireAfterOf(table) === undefined ? [] : partitionColumnsOf(table))];
  const lost =
    varying.find((name) => finding.includes(name)) ??
    cut.find((name) => [...keyOf(table), ...precombineOf(table)].includes(name));
  if (updatesPartially(table)) return "Its rows are partial updates.";
  if (/RECORD/.test(indexTypeOf(table)))
    return "It has a record-level index, whose writer notes no commit in a checkpoint.";
  return (
    lost !== undefined && `Its column ${lost} finds or orders its rows, and would come out otherwise a second time.`
  );
}

function faultOf(job: Job, insert: AnalysedInsert, table: HudiTable | undefined): string | false {
  if (!table) return "It is no HudiSinkTable.";
  if (job.writes.filter((write) => write.table.id === table.id).length > 1) return "Several INSERTs write it.";
  const fault =
    insert.complete && insert.columns ? stepsOf(job, insert).map(faultOfStep).find(Boolean) : MIXING.unknown;
  if (fault) return `Its query ${fault}.`;
  const foreign = insert.reads.find(({ declared }) => !job.sources.some((source) => source === declared));
  return foreign ? `Its query reads ${foreign.name}, which is no KafkaSource.` : faultOfTable(table, insert);
}

export const auditable = perJob((job): Auditable => {
  const found = { tables: [] as AuditedTable[], refused: [] as Auditable["refused"][number][] };
  analyse(job).inserts.forEach((insert, at) => {
    const table = job.writes.find(({ statement }) => statement === insert.statement)?.table;
    const reason = faultOf(job, insert, table);
    if (reason || !table) return void found.refused.push({ name: insert.target.name, reason: String(reason) });
    const ranks = stepsOf(job, insert).flatMap((step) => (step.kind === "top-n" ? step.ranking : []));
    const unequal = [...new Set([...coarsened(table), ...varyingIn(insert)])];
    found.tables.push({
      name: table.tableName,
      insert: at,
      sources: [...new Set(insert.reads.map(({ declared }) => declared!.tableName))],
      precombine: precombineOf(table)[0],
      unequal: unequal.length > 0 ? unequal : undefined,
      keepsFirst: ranks.some(({ order }) => !order[0]?.descending) || undefined,
      forgets: (ranks.length > 0 && Boolean(read(job.configuration, FLINK.stateTtl))) || undefined,
    });
  });
  return found;
});
