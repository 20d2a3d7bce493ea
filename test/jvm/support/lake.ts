/** A pipeline as the components declare it, run by the real runner, with its tables in local folders. */
import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import * as lib from "../../../lib";
import { declarations } from "../../../lib/components/lifecycle/declaration";
import { auditDeployment } from "../../../lib/manifests/audit";
import { blocks, type Finding } from "../../../lib/rules/engine/finding";
import { collect, jobFileOf, maintenanceFileOf } from "../../support/pipeline";
import * as kafka from "./kafka/client";
import { KAFKA } from "./layout";
import { GiveUp, waitFor } from "./wait";
import { hudiRsHome, python } from "../../../tools/engines/hudi-rs";
import { scratch, succeeded, writeJson } from "./jvm";
import { type RunOptions, startMaintenance } from "../runtime/support/maintenance";
import { withLeases } from "./leases";
import type { Row, Session } from "./session";

export interface Spec {
  readonly platform?: object;
  /** Arguments by name. Each source has a topic of its own. */
  readonly sources: Record<string, object>;
  readonly tables: Record<string, object>;
  /** Default: each table is a copy of the source with its name and "_in". */
  readonly sql?: string | ((tables) => string);
  readonly job?: object;
  /** Declares the job's other components. */
  readonly others?: () => { sources?: object[]; sinks?: object[] };
  /** Declares a batch job named "copy", which the job follows. It is not run. */
  readonly after?: (platform, tables) => object[];
  /** The local folders that stand for these URIs. */
  readonly places?: Record<string, string>;
}

export const STATE = "s3a://acme/flink";
export const WAREHOUSE = "s3a://acme/warehouse";

export const byId = (rows: readonly Row[]): Row[] =>
  [...rows].sort((a, b) => String(a.id).localeCompare(String(b.id), "en", { numeric: true }));

/** A stopped writer on Hudi 0.14 leaves an empty write open, which it could not roll back from behind a drain. */
function dropOpenWrite(timeline: string): void {
  const files = readdirSync(timeline);
  for (const file of files.filter((name) => /^\d+\.deltacommit\.\w+$/.test(name))) {
    if (!files.includes(file.replace(/\.\w+$/, ""))) rmSync(join(timeline, file));
  }
}

export class Lake {
  readonly folder = scratch("lake");
  /** The last one taken, which the next `stream` starts from. */
  savepoint?: string;
  /** Of the job as it was last started. */
  fingerprint?: string;
  /** False to run a job that the preview refuses. */
  heedsRules = true;
  /** What the pod of a maintenance run has. */
  cronPod: RunOptions = { env: { LC_ALL: "C.UTF-8" } };
  /** Whether the runner is given the job's state folder. */
  protected readonly keepsState: boolean = false;
  private readonly id = randomUUID().slice(0, 8);
  private readonly topics = new Set<string>();
  /** How many messages each topic has. */
  private readonly sent = new Map<string, number>();
  /** The job's FlinkDeployment as it was last started, and those of its backfills and erasures. */
  private deployment;
  protected beside;
  private maintenance;
  private isPlain = false;

  constructor(
    public session: Session,
    public spec: Spec,
  ) {}

  topic(source: string): string {
    return `${source}-${this.id}`;
  }

  path(table: string): string {
    return join(this.folder, "lake", basename(this.spec.tables[table]?.path ?? table));
  }

  /** An object is sent as JSON. */
  async send(source: string, messages: readonly unknown[]): Promise<void> {
    await this.createTopics();
    const isMessage = (each) =>
      typeof each === "string" || Object.keys(each).every((key) => /^(key|value|partition)$/.test(key));
    this.sent.set(this.topic(source), (this.sent.get(this.topic(source)) ?? 0) + messages.length);
    await kafka.produce(
      this.topic(source),
      messages.map((each) => (isMessage(each) ? each : JSON.stringify(each))),
    );
  }

  /** Runs the job with no state, on all that its topics hold. */
  async run(): Promise<void> {
    await this.start(false, { "scan.bounded.mode": "latest-offset" }, {});
    await this.session.ask({ do: "await" });
  }

  /** Runs the job from its savepoint. Each step sends records, which are committed before the next. `plain` is Hudi alone. */
  async stream(steps: readonly Record<string, unknown[]>[], { plain = false } = {}): Promise<void> {
    for (const [at, step] of steps.entries()) {
      for (const [source, messages] of Object.entries(step)) await this.send(source, messages);
      // The test takes each checkpoint itself.
      const settings = { "execution.checkpointing.interval": "1000 d", "execution.savepoint.path": this.savepoint };
      if (at === 0) await this.start(plain, {}, settings);
      const ask = (what) => this.session.ask({ do: what }).catch((error) => Promise.reject(new GiveUp(error.message)));
      const awaited = Object.keys(step).flatMap((source) => (step[source].length > 0 ? [this.topic(source)] : []));
      await waitFor("the records to be read", async () => {
        const offsets = await ask("offsets");
        return awaited.every((topic) => offsets[topic] === this.sent.get(topic) - 1);
      });
      await waitFor("a checkpoint", () => ask("checkpoint"));
    }
    await this.stop(scratch("savepoint"));
  }

  /** Hudi commits after its checkpoint, and then deletes its markers. */
  async committed(): Promise<void> {
    const isWriting = (hoodie: string): boolean => {
      const names = (folder) => (existsSync(join(hoodie, folder)) ? readdirSync(join(hoodie, folder)) : []);
      const commits = [...names("."), ...names("timeline")].filter((name) => /^[\d_]+\.(delta)?commit$/.test(name));
      const last = commits.sort().at(-1)?.slice(0, 17) ?? "";
      // Hudi 1.2 leaves those of a write that it has given up.
      return names(".temp").some((time) => time >= last);
    };
    const folders = Object.keys(this.spec.tables).map((table) => join(this.path(table), ".hoodie"));
    await waitFor("the commits", () => !folders.some(isWriting));
  }

  protected async stop(folder: string): Promise<void> {
    await this.committed();
    const earlier = existsSync(folder) ? readdirSync(folder) : [];
    await this.session.ask({ do: "stop", folder: `file://${folder}` }).catch((error) => {
      // Hudi 0.14 acknowledges the savepoint to an appending task, which may have ended by then.
      if (!error.message.includes("The savepoint is consistent")) throw error;
    });
    this.savepoint = `file://${join(
      folder,
      readdirSync(folder).find((name) => !earlier.includes(name)),
    )}`;
    if (this.isPlain) await this.session.ask({ do: "unregister", folder: this.savepoint });
  }

  /** The CronJob's own run, over every log file. */
  async compact(overrides = {}): Promise<void> {
    for (const { path } of this.compacted()) dropOpenWrite(join(fileURLToPath(path), ".hoodie"));
    const { tables } = succeeded(await this.drain({}, overrides));
    expect(Object.values(tables).some(({ plans }) => plans > 0)).toBe(true);
  }

  /** As for retired tables, which it names t0, t1 and so on. */
  async drain(settings = {}, overrides = {}) {
    const entries = this.compacted().map(({ path, options }, at) => [
      `t${at}`,
      {
        path,
        drain: true,
        ...settings,
        options: { ...options, ...overrides, "hoodie.client.heartbeat.interval_in_ms": "1000" },
      },
    ]);
    // Java names local files in the locale's encoding.
    const env = { LC_ALL: "C.UTF-8" };
    return withLeases((pod) => startMaintenance(pod, Object.fromEntries(entries), { env }).outcome);
  }

  /** One run of the CronJob as it is declared, with more options for its tables, which it names as the job does. */
  maintain(options = {}, meanwhile = undefined) {
    const entries = this.maintenance.tables.map(({ name, ...table }) => [
      name.replace("lake.", ""),
      { ...table, lease: name.replace("lake.", ""), whole: true, options: { ...table.options, ...options } },
    ]);
    return withLeases(async (pod) => {
      const run = startMaintenance(pod, Object.fromEntries(entries), this.cronPod);
      await meanwhile?.(run);
      return run.outcome;
    });
  }

  private compacted() {
    return this.maintenance.tables.filter(({ compact, options }) => compact && options["write.operation"] !== "insert");
  }

  /** Through a HudiSourceTable, or with `stock` through Hudi's own connector under the same DDL. */
  async rows(table: string, { stock = false, reader = {}, limit = undefined, query = "SELECT * FROM reader" } = {}) {
    const statements = await this.readerOf(table, reader);
    return byId(await this.session.rows({ statements, query, stock, limit }));
  }

  async readerOf(table: string, reader: object): Promise<string[]> {
    const { one } = await collect(() => {
      const { platform, tables } = this.declareTables();
      const source = new lib.HudiSourceTable("reader", { table: tables[table], mode: "snapshot", ...reader });
      const sink = new lib.ConnectorTable("nowhere", { connector: "blackhole", columns: { n: "INT" } });
      new lib.FlinkSqlJob("reading", {
        platform,
        sources: [source],
        sinks: [sink],
        sql: "INSERT INTO nowhere SELECT 1 FROM reader",
      });
    });
    return this.placed(jobFileOf(one("FlinkDeployment"))).statements;
  }

  /** Each table's rows, as hudi-rs reads them. */
  async independentRows(...tables: string[]): Promise<Row[][]> {
    const args = [join(__dirname, "read_table.py"), ...tables.map((table) => this.path(table))];
    const { stdout } = await promisify(execFile)(python(), args, {
      env: { PYTHONPATH: hudiRsHome() },
      maxBuffer: Infinity,
    });
    return JSON.parse(stdout).map(byId);
  }

  /** What a source gives a query, with no table behind it. */
  async decoded(source: string, query = `SELECT * FROM ${source}`): Promise<{ kind: string; row: Row }[]> {
    await this.createTopics();
    const { one } = await this.render({ "scan.bounded.mode": "latest-offset" });
    return this.session.changes({
      statements: this.placed(jobFileOf(one("FlinkDeployment"))).statements,
      query,
      limit: 1e6,
    });
  }

  /** The skipped records of a source with `deadLetters: true`. */
  async deadLetters(source: string) {
    return (await kafka.committedMessages(this.topic(`${source}-dead`))).map(({ key, value, headers }) => ({
      key,
      value,
      ...Object.fromEntries(
        Object.entries(headers).map(([name, text]) => [name.replace("flink-hudi.", ""), String(text)]),
      ),
    }));
  }

  /** Audits the job as it was last started. While that runs, the audit needs a session of its own. */
  audit({ all = false } = {}, session = this.session) {
    const audit = auditDeployment(this.deployment, all);
    return this.submit(session, audit, this.placed(jobFileOf(audit)), { do: "audit", all });
  }

  /** What the preview refuses. */
  async refusals(): Promise<Finding[]> {
    return (await this.render({})).findings.filter(blocks);
  }

  async model() {
    return declarations.get((await this.render({})).result).model;
  }

  /** A statement with none of the runtime's settings. */
  protected plainly(statement: string): string {
    return statement.replace(/,\n +'(properties\.)?flink-hudi' = '.*'/, "");
  }

  private async createTopics(): Promise<void> {
    for (const [name, { partitions = 1, deadLetters }] of Object.entries(this.spec.sources)) {
      for (const [topic, count] of [
        [this.topic(name), partitions],
        [deadLetters && this.topic(`${name}-dead`), 1],
      ]) {
        if (topic && !this.topics.has(topic)) await kafka.createTopic(topic, count);
        this.topics.add(topic);
      }
    }
  }

  protected placed(file) {
    const places = {
      [WAREHOUSE]: `file://${this.folder}`,
      [STATE]: `file://${this.folder}/state`,
      ...this.spec.places,
    };
    return JSON.parse(Object.entries(places).reduce((text, place) => text.replaceAll(...place), JSON.stringify(file)));
  }

  protected declareTables() {
    const platform = new lib.FlinkPlatform("lake", {
      ...{ versions: this.session.versions, namespace: "lake", stateUri: STATE, warehouseUri: WAREHOUSE },
      ...this.spec.platform,
    });
    const tables = Object.entries(this.spec.tables).map(([name, args]) => [
      name,
      new lib.HudiSinkTable(name, {
        platform,
        primaryKey: ["id"],
        precombineField: "v",
        index: { type: "bucket", buckets: 1 },
        ...args,
      }),
    ]);
    return { platform, tables: Object.fromEntries(tables) };
  }

  protected render(kafkaOptions: object) {
    const { sources: declared, sql, job, others, after } = this.spec;
    return collect(() => {
      const { platform, tables } = this.declareTables();
      const sources = Object.entries(declared).map(
        ([name, { deadLetters, ...args }]) =>
          new lib.KafkaSource(name, {
            ...(deadLetters && { badRecords: "skip", deadLetterTopic: this.topic(`${name}-dead`) }),
            ...{ bootstrapServers: `${KAFKA.host}:${KAFKA.port}`, topic: this.topic(name), groupId: this.topic(name) },
            ...{ format: "json", startFrom: "earliest", ...args, options: { ...args.options, ...kafkaOptions } },
          }),
      );
      const copies = Object.keys(tables).map((name) => `INSERT INTO ${name} SELECT * FROM ${name}_in`);
      const text = typeof sql === "function" ? sql(tables) : (sql ?? copies.join(";\n"));
      const [sinks, more] = [Object.values(tables), { sources: [], sinks: [], ...others?.() }];
      const declaredJob = new lib.FlinkSqlJob("job", {
        platform,
        sources: [...sources, ...more.sources],
        sinks: [...sinks, ...more.sinks],
        sql: text,
        after: after?.(platform, tables),
        ...job,
      });
      if (sinks.length > 0) new lib.CompactionCronJob("upkeep", { platform, tables: sinks });
      return declaredJob;
    });
  }

  protected async start(plain: boolean, kafkaOptions: object, settings: object): Promise<void> {
    await this.createTopics();
    const { manifests, findings } = await this.render(kafkaOptions);
    if (this.heedsRules) expect(findings.filter(blocks)).toEqual([]);
    const deployments = manifests.filter(
      ({ kind, metadata }) => kind === "FlinkDeployment" && metadata.name !== "copy",
    );
    const deployment = deployments.find((each) => !jobFileOf(each).stage);
    this.beside = deployments.filter((each) => each !== deployment);
    this.deployment = deployment;
    const file = this.placed({
      ...jobFileOf(deployment),
      ...(!this.keepsState && { state: undefined, load: undefined }),
    });
    this.fingerprint = file.state?.fingerprint;
    this.isPlain = plain;
    if (plain) file.statements = file.statements.map((text) => this.plainly(text));
    const upkeep = manifests.find(({ kind }) => kind === "CronJob");
    this.maintenance = upkeep && this.placed(maintenanceFileOf(upkeep));
    await this.submit(this.session, deployment, file, { do: "start" }, settings);
  }

  protected submit(session: Session, { spec }, file, request: object, settings = {}) {
    const own = Object.entries(spec.flinkConfiguration).filter(([key]) =>
      /^(table\.|state\.backend|execution\.runtime)/.test(key),
    );
    return session.ask(
      { ...request, file: writeJson("job.json", file) },
      {
        ...Object.fromEntries(own),
        "parallelism.default": String(spec.job.parallelism),
        "taskmanager.numberOfTaskSlots": "4",
        "taskmanager.memory.managed.size": "256 mb",
        "taskmanager.memory.network.min": "256 mb",
        "taskmanager.memory.network.max": "256 mb",
        "state.backend.local-recovery": "false",
        "state.checkpoints.dir": `file://${scratch("checkpoints")}`,
        ...settings,
      },
    );
  }
}
