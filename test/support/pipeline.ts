import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as pulumi from "@pulumi/pulumi";
import { waitForRPCs } from "@pulumi/pulumi/runtime/settings";
import { CompactionCronJob, FlinkPlatform, FlinkSqlJob, HudiSinkTable, KafkaSource } from "../../lib";
import { NOTES_VARIABLE } from "../../lib/formats/render/notes";

export const COLUMNS = {
  ticket_id: "BIGINT NOT NULL",
  status: "STRING",
  update_time: "TIMESTAMP(3) NOT NULL",
  created_day: "STRING NOT NULL",
};

export const V17 = { versions: { flink: "1.17", hudi: "0.14" } };

/** Each declares one part of the README's pipeline, with some arguments changed. */
export const declare = {
  platform: (args = {}, name = "lake", opts = undefined) =>
    new FlinkPlatform(
      name,
      {
        versions: { flink: "1.20", hudi: "1.2" },
        namespace: "lake",
        stateUri: "s3a://acme/flink",
        warehouseUri: "s3a://acme/warehouse",
        ...args,
      },
      opts,
    ),
  source: (args = {}, name = "ods_ticket") =>
    new KafkaSource(name, {
      bootstrapServers: ["kafka:9092"],
      topic: "ods_ticket",
      groupId: "lake-ticket",
      partitions: 4,
      format: "json",
      startFrom: "earliest",
      rateLimit: 5000,
      columns: COLUMNS,
      ...args,
    }),
  table: (args, name = "dwd_ticket") =>
    new HudiSinkTable(name, {
      columns: COLUMNS,
      primaryKey: ["ticket_id"],
      precombineField: "update_time",
      partitionBy: ["created_day"],
      index: { type: "bucket", buckets: 4 },
      ...args,
    }),
  job: (args, name = "ticket-ingest", opts = undefined) =>
    new FlinkSqlJob(name, { sql: "INSERT INTO dwd_ticket SELECT * FROM ods_ticket", ...args }, opts),
  cronJob: (args, name = "ticket-compaction") => new CompactionCronJob(name, args),
};

/** The whole pipeline. `cronJob: false` leaves that out, and `also` declares more. */
export function pipeline(changes = {}) {
  const platform = declare.platform(changes.platform);
  const source = declare.source(changes.source);
  const table = declare.table({ platform, ...changes.table });
  const job = declare.job({ platform, sources: [source], sinks: [table], ...changes.job });
  const cronJob = changes.cronJob !== false && declare.cronJob({ platform, tables: [table], ...changes.cronJob });
  const parts = { platform, source, table, job, cronJob };
  changes.also?.(parts);
  return parts;
}

/** Runs a program on a new mocked stack, and gives what it registered. */
export async function deploy(program, { preview = false } = {}) {
  const registered = [];
  const newResource = (resource) => (registered.push(resource), { id: resource.name, state: resource.inputs });
  await pulumi.runtime.setMocks({ newResource, call: () => ({}) }, "project", "stack", preview);
  const result = await program();
  await waitForRPCs();
  const manifests = registered.filter(({ type }) => type.startsWith("kubernetes:")).map(({ inputs }) => inputs);
  const one = (kind) => manifests.find((manifest) => manifest.kind === kind);
  return { result, registered, manifests, one };
}

/** As `deploy`, but collecting findings as `flink-hudi render` does. */
export async function collect(program) {
  const folder = mkdtempSync(join(tmpdir(), "notes-"));
  writeFileSync((process.env[NOTES_VARIABLE] = join(folder, "notes")), "");
  try {
    const deployed = await deploy(program, { preview: true });
    const lines = readFileSync(process.env[NOTES_VARIABLE], "utf8").split("\n").filter(Boolean);
    const notes = lines.map((line) => JSON.parse(line));
    return {
      ...deployed,
      findings: notes.flatMap(({ findings = [] }) => findings),
      waived: notes.flatMap(({ waived = [] }) => waived),
      sql: notes.find(({ type }) => type === "sql")?.text,
      contracts: notes.flatMap(({ contract }) => contract ?? []),
    };
  } finally {
    delete process.env[NOTES_VARIABLE];
    rmSync(folder, { recursive: true });
  }
}

export const rendered = (changes = {}) => collect(() => pipeline(changes));

/** The error that a program throws. */
export async function refusal(program) {
  const { result } = await deploy(() => {
    try {
      program();
    } catch (error) {
      return error;
    }
  });
  if (result === undefined) throw new Error("Nothing was refused.");
  return result;
}

/** What a preview has for the output of a resource that does not exist yet. */
export function unknownOutput() {
  return new pulumi.Output(
    [],
    Promise.resolve(undefined),
    Promise.resolve(false),
    Promise.resolve(false),
    Promise.resolve([]),
  );
}

export const jobFileOf = (deployment) =>
  JSON.parse(deployment.spec.jobManager.podTemplate.metadata.annotations["flink-hudi/job.json"]);

export const cronPodOf = (cronJob) => cronJob.spec.jobTemplate.spec.template;

export const maintenanceFileOf = (cronJob) =>
  JSON.parse(cronPodOf(cronJob).metadata.annotations["flink-hudi/maintenance.json"]);

/** The options of one table in a job's SQL. */
export function optionsIn(sql, table) {
  const statement = sql.split(";\n").find((text) => text.includes(`CREATE TABLE \`${table}\``));
  return Object.fromEntries([...statement.matchAll(/^ {2}'(.*)' = '(.*)',?$/gm)].map(([, key, value]) => [key, value]));
}
