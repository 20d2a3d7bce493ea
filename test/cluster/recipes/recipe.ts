/** A stack of examples/pipelines on the local cluster, with short intervals. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  endpoints,
  kafka,
  kubernetes,
  type PulumiResult,
  PulumiStack,
  readTable,
  type Row,
  s3,
  type StackConfig,
  type TableDeclaration,
  waitFor,
} from "../local";
import { CHECKOUT } from "../../../tools/engines";
import { flinkJob } from "../support/flink";
import { maintain, prepareLake, succeeded } from "../support/lake";
import { bakedImage, lakeName } from "../support/pipeline";
import { steps } from "../support/steps";
import { storedTable } from "../support/stored-table";
import { TicketTopic } from "../support/tickets";

export class Recipe {
  /** The namespace, the bucket and the database. */
  readonly lake: string;
  readonly step: ReturnType<typeof steps>;
  stack!: PulumiStack;
  /** What the stack's `platform` starts as. */
  platform!: StackConfig;

  /** Registers the hooks that prepare the stack and its topics, and that destroy it. Nothing is deployed. */
  constructor(name: string, topics: Readonly<Record<string, number>>, lake = name.replaceAll("-", "")) {
    this.lake = lakeName(lake);
    this.step = steps(this.lake);
    beforeAll(() => this.prepare(name, topics));
    afterAll(() => succeeded(this.lake, this.stack.destroy("--skip-preview")));
  }

  private async prepare(recipe: string, topics: Readonly<Record<string, number>>): Promise<void> {
    const { flinkVersion, namespace, bootstrapServers, schedule, ...site } = await prepareLake(this.lake, 1);
    const { createNamespace, stateUri, warehouseUri, maven } = site;
    for (const [name, partitions] of Object.entries(topics)) await kafka.createTopic(this.topic(name), partitions);
    const platform = {
      createNamespace,
      stateUri,
      warehouseUri,
      s3: site.s3,
      maven,
      image: await bakedImage(),
      bakedJars: ["flink"],
    };
    this.platform = platform;
    const intervals = { checkpoint: { interval: "5 s", timeout: "1 min" }, compactEvery: "10 s", checkInterval: "2 s" };
    this.stack = await PulumiStack.create(join(CHECKOUT, "examples/pipelines"), {
      name: this.lake,
      config: { recipe, flinkVersion, namespace, bootstrapServers, schedule, platform, ...intervals },
      // The linter's tsc checks the types.
      env: { PULUMI_NODEJS_TRANSPILE_ONLY: "true" },
    });
  }

  topic(name: string): string {
    return `${this.lake}.${name}`;
  }

  tickets(name = "tickets"): TicketTopic {
    return new TicketTopic(this.topic(name), this.topic(name));
  }

  path(table: string): string {
    return `s3a://${this.lake}/warehouse/${this.lake}/${table}`;
  }

  up(config: StackConfig = {}): Promise<PulumiResult> {
    this.stack.setConfig(config);
    return succeeded(this.lake, this.stack.up("--skip-preview"));
  }

  /** Sends each as a JSON record with no key. */
  send(topic: string, records: readonly object[]): Promise<void> {
    return kafka.produce(
      this.topic(topic),
      records.map((record) => JSON.stringify(record)),
    );
  }

  async consumed(topic: string): Promise<void> {
    await waitFor(
      `${topic} to be consumed`,
      async () => (await kafka.lag(this.topic(topic), this.topic(topic))) === 0,
      300_000,
    );
  }

  /** Waits until the table has exactly these rows, in any order. */
  async holds(name: string, table: TableDeclaration, rows: readonly Row[], query?: string): Promise<void> {
    const sorted = (all: readonly Row[]) => all.map((row) => JSON.stringify(Object.entries(row).sort())).sort();
    await waitFor(`${name} to hold ${rows.length} rows`, async () => {
      expect(sorted(await readTable(this.path(name), table, query))).toEqual(sorted(rows));
      return true;
    });
  }

  /** Waits until each table has a plan, and has the CronJob execute them. */
  async compact(...tables: string[]): Promise<string[]> {
    const plans = new Map<string, string>();
    for (const name of tables) {
      plans.set(
        name,
        await waitFor(`a plan for ${name}`, async () => (await storedTable(this.path(name))).pendingPlans[0]),
      );
    }
    const summaries = await maintain(this.lake, "upkeep");
    for (const [name, plan] of plans) {
      const { pendingPlans, parquetFiles } = await storedTable(this.path(name));
      expect([pendingPlans.includes(plan), parquetFiles.some((file) => file.includes(plan))]).toEqual([false, true]);
    }
    return summaries;
  }

  /** By name, all that is kept of a running job: its bucket, the logs, Kubernetes' objects and Pulumi's state. */
  async stored(job: string): Promise<Record<string, Buffer | string>> {
    const { logs } = endpoints();
    const [pods, bucket] = [join(logs, "pods", this.lake), `s3a://${this.lake}`];
    const files = [
      ...readdirSync(pods, { recursive: true, encoding: "utf8" }).map((name) => join(pods, name)),
      ...["flink-operator.log", `pulumi-pipelines-${this.lake}.log`].map((name) => join(logs, name)),
    ].filter((file) => file.endsWith(".log"));
    const places: Record<string, Buffer | string> = Object.fromEntries(files.map((file) => [file, readFileSync(file)]));
    // The job deletes a checkpoint when it has the next, so a round may have to be repeated.
    await waitFor("the bucket's objects", async () => {
      const names = (await s3.list(bucket)).filter((name) => !(name in places));
      await Promise.all(names.map(async (name) => (places[name] = await s3.read(`${bucket}/${name}`))));
      return true;
    });
    for (const kind of ["FlinkDeployment", "Deployment", "Pod", "ConfigMap", "CronJob"] as const) {
      places[kind] = JSON.stringify(await kubernetes.list(kind, this.lake));
    }
    for (const page of ["", "/config", "/exceptions"]) {
      places[`Flink's API${page}`] = JSON.stringify(await flinkJob(this.lake, job, page));
    }
    return { ...places, "Pulumi's state": JSON.stringify(await this.stack.export()) };
  }

  async killTaskManagerOf(job: string): Promise<void> {
    const [pod] = await kubernetes.list("Pod", this.lake, `app=${job},component=taskmanager`);
    await kubernetes.killContainer(this.lake, pod!.metadata.name);
  }
}

export const isNewerPair = (): boolean => endpoints().versions.hudi === "1.2";

/** A time as Flink's JSON format writes it. */
export function second(count: number): string {
  return new Date(Date.UTC(2026, 0, 3) + count * 1000).toISOString().slice(0, 19).replace("T", " ");
}
