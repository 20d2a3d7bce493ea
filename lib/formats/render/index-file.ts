/**
 * A render's index, which `diff` reads first: what each guard would compare, and the names of the other files. Users keep
 * renders, so a field is never renamed, removed or given another meaning. Fields that a later release adds are ignored.
 */
import * as z from "zod";
import type { Dataset } from "./datasets";
import { jobProposalSchema, tableProposalSchema } from "../state/proposal";

export const INDEX_FILE = "plan.json";
export const INDEX_FORMAT = 1;

const text = z.string();
const texts = z.array(text).readonly();
const fileNames = z.array(text.regex(/^[^./\\][^/\\]*$/)).readonly();
const datasets: z.ZodType<readonly Dataset[]> = z.array(
  z.object({ connector: text, name: text, place: text, pattern: z.boolean().optional() }),
);

/** In the file, an entry's proposal has the key `plan`. */
const withProposal = <Entry extends { plan: unknown }>({
  plan,
  ...rest
}: Entry): Omit<Entry, "plan"> & { proposal: Entry["plan"] } => ({ ...rest, proposal: plan });

const tableEntry = z
  .object({
    /** The name of its TableGuard. */
    guard: text,
    plan: tableProposalSchema,
    /** Whether its path comes from an Output, so that a guard first compares the table without its path. */
    latePath: z.boolean(),
    /** The components that its arguments name, as findings name them. */
    uses: texts,
  })
  .transform(withProposal);
export type TableEntry = z.infer<typeof tableEntry>;

const jobEntry = z
  .object({
    /** The name of its JobGuard. */
    guard: text,
    plan: jobProposalSchema,
    uses: texts,
    reads: datasets,
    writes: datasets,
  })
  .transform(withProposal);
export type JobEntry = z.infer<typeof jobEntry>;

const writersEntry = z.object({
  /** The name of the WriterGuard, which is also the TableGuard's. */
  guard: text,
  /** The ids of the jobs that it watches. */
  jobs: texts,
  /** The deployments that write the table and are not suspended. */
  running: texts,
});
export type WritersEntry = z.infer<typeof writersEntry>;

export const indexSchema = z.object({
  formatVersion: z.int(),
  project: text,
  stack: text,
  tables: z.array(tableEntry).readonly(),
  jobs: z.array(jobEntry).readonly(),
  writers: z.array(writersEntry).readonly(),
  /** What the program asked for and the render did not have. */
  missing: z.array(z.object({ name: text, got: z.enum(["unknown", "undefined"]) })).readonly(),
  /** The files beside it that hold FlinkDeployments and CronJobs. */
  workloads: fileNames,
  contracts: fileNames,
});
export type RenderIndex = z.infer<typeof indexSchema>;

/** The file's content. */
export function storeIndex(index: RenderIndex): z.input<typeof indexSchema> {
  return {
    ...index,
    tables: index.tables.map(({ guard, proposal, ...rest }) => ({ guard, plan: proposal, ...rest })),
    jobs: index.jobs.map(({ guard, proposal, ...rest }) => ({ guard, plan: proposal, ...rest })),
  };
}
