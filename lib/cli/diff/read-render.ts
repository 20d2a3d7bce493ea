import { existsSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import type * as z from "zod";
import { valueAt } from "../../util/plain";
import { INDEX_FORMAT } from "../../formats/render/index-file";
import type { JobRecord } from "../../formats/state/records";
import { CommandError } from "../exit";
import { type RenderIndex, INDEX_FILE } from "../render/render-index";
import * as schemas from "./schemas";
import type { Render } from "./snapshot";

/** What the WriterGuards would store: each job's record, with that one table. */
function writerRecords(plan: RenderIndex): Map<string, JobRecord[]> {
  const jobs = new Map(plan.jobs.map((job) => [job.plan.id, job.plan]));
  const tables = new Map(plan.tables.map((table) => [table.guard, table.plan.id]));
  return new Map(
    plan.writers.map(({ guard, jobs: ids }) => [
      guard,
      ids
        .flatMap((id) => jobs.get(id) ?? [])
        .map((job) => ({
          ...job.record,
          tables: job.tables.filter(({ id }) => id === tables.get(guard)).map(({ record }) => record),
        })),
    ]),
  );
}

export function readRender(folder: string): Render {
  const remedy = `Write it again, with: flink-hudi render --out ${folder}`;
  const planFile = join(folder, INDEX_FILE);
  if (!existsSync(planFile)) {
    throw new CommandError(`${folder} has no ${INDEX_FILE}. Write it with: flink-hudi render --out ${folder}`);
  }
  const document = schemas.readDocument(planFile, remedy);
  const format = valueAt(document, ["formatVersion"]);
  if (typeof format === "number" && format > INDEX_FORMAT) {
    throw new CommandError(`A newer pulumi-flink-hudi wrote ${planFile} (format ${format}). Run that release's diff.`);
  }
  const read = <T>(name: string, schema: z.ZodType<T>, parser?: (text: string) => unknown): T =>
    schemas.conforming(schema, schemas.readDocument(join(folder, name), remedy, parser), join(folder, name), remedy);

  const plan = schemas.conforming(schemas.plan, document, planFile, remedy);
  return {
    plan,
    project: plan.project,
    stack: plan.stack,
    tables: new Map(plan.tables.map((table) => [table.guard, table.plan.record])),
    jobs: new Map(plan.jobs.map((job) => [job.guard, job.plan.record])),
    writers: writerRecords(plan),
    unreadable: new Set(),
    workloads: plan.workloads.map((name) => {
      const { kind, metadata, spec } = read(name, schemas.manifest, (text) => parse(text, { logLevel: "error" }));
      return { kind, name: `${metadata.namespace}/${metadata.name}`, spec, secret: false };
    }),
    contracts: plan.contracts.map((name) => read(name, schemas.properties)),
    outcome: read("findings.json", schemas.outcome),
  };
}
