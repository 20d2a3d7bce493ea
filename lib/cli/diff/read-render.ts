import { existsSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import type * as z from "zod";
import { valueAt } from "../../util/plain";
import { outcomeSchema } from "../../formats/render/findings-schema";
import type { JobRecord } from "../../formats/state/records";
import { CommandError } from "../exit";
import { INDEX_FILE, INDEX_FORMAT, indexSchema, type RenderIndex } from "../../formats/render/index-file";
import * as schemas from "./schemas";
import type { Render } from "./snapshot";

/** What the WriterGuards would store: each job's record, with that one table. */
function writerRecords(index: RenderIndex): Map<string, JobRecord[]> {
  const jobs = new Map(index.jobs.map((job) => [job.proposal.id, job.proposal]));
  const tables = new Map(index.tables.map((table) => [table.guard, table.proposal.id]));
  return new Map(
    index.writers.map(({ guard, jobs: ids }) => [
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
  const indexFile = join(folder, INDEX_FILE);
  if (!existsSync(indexFile)) {
    throw new CommandError(`${folder} has no ${INDEX_FILE}. Write it with: flink-hudi render --out ${folder}`);
  }
  const document = schemas.readDocument(indexFile, remedy);
  const format = valueAt(document, ["formatVersion"]);
  if (typeof format === "number" && format > INDEX_FORMAT) {
    throw new CommandError(`A newer pulumi-flink-hudi wrote ${indexFile} (format ${format}). Run that release's diff.`);
  }
  const read = <T>(name: string, schema: z.ZodType<T>, parser?: (text: string) => unknown): T =>
    schemas.conforming(schema, schemas.readDocument(join(folder, name), remedy, parser), join(folder, name), remedy);

  const index = schemas.conforming(indexSchema, document, indexFile, remedy);
  return {
    index,
    project: index.project,
    stack: index.stack,
    tables: new Map(index.tables.map((table) => [table.guard, table.proposal.record])),
    jobs: new Map(index.jobs.map((job) => [job.guard, job.proposal.record])),
    writers: writerRecords(index),
    unreadable: new Set(),
    workloads: index.workloads.map((name) => {
      const { kind, metadata, spec } = read(name, schemas.manifest, (text) => parse(text, { logLevel: "error" }));
      return { kind, name: `${metadata.namespace}/${metadata.name}`, spec, secret: false };
    }),
    contracts: index.contracts.map((name) => read(name, schemas.properties)),
    outcome: read("findings.json", outcomeSchema),
  };
}
