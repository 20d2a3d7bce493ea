/** A stack of programs/pipeline, whose components a test describes as data and then edits. */
import { join } from "node:path";
import { endpoints, kubernetes, type PulumiResult, PulumiStack } from "../local";
import { pipelineJars } from "../../../tools/engines";
import { prepareLake, succeeded } from "./lake";
import { TICKET_TABLE } from "./tickets";

/** Arguments by component name. In an edit, `null` removes a property. */
export type Spec = Readonly<Record<string, unknown>>;

const isSpec = (value: unknown): value is Spec => typeof value === "object" && value !== null && !Array.isArray(value);

/** As a JSON merge patch. */
export function merged(base: unknown, edit: unknown): unknown {
  if (!isSpec(edit)) return edit;
  const before = isSpec(base) ? base : {};
  const keys = Object.keys({ ...before, ...edit }).filter((key) => edit[key] !== null);
  return Object.fromEntries(keys.map((key) => [key, key in edit ? merged(before[key], edit[key]) : before[key]]));
}

/** An image as runtime/Dockerfile makes it. Pods start sooner from it, too. */
export async function bakedImage(): Promise<string> {
  const { versions, image } = endpoints();
  const jars = pipelineJars(versions.flink).map(
    (jar) => [`/opt/flink/lib/flink-hudi/${jar.split("/").at(-1)}`, jar] as const,
  );
  await kubernetes.registerImage(`baked:${versions.flink}`, { from: image, files: Object.fromEntries(jars) });
  return `baked:${versions.flink}`;
}

export class Pipeline {
  private constructor(
    readonly lake: string,
    readonly stack: PulumiStack,
    /** What was last deployed, or is about to be. */
    public spec: unknown,
  ) {}

  /** The tickets pipeline with short intervals, and with `edit` over it. Nothing is deployed yet. */
  static async create(lake: string, edit: Spec = {}): Promise<Pipeline> {
    const { stateUri, warehouseUri, s3, bootstrapServers, schedule } = await prepareLake(lake, 2);
    const { versions } = endpoints();
    const { columns } = TICKET_TABLE;
    const spec = {
      platform: {
        versions,
        namespace: lake,
        createNamespace: false,
        stateUri,
        warehouseUri,
        s3,
        image: await bakedImage(),
      },
      sources: {
        ods_ticket: {
          bootstrapServers,
          topic: lake,
          groupId: "lake-ticket",
          partitions: 2,
          format: "json",
          startFrom: "earliest",
          rateLimit: 5000,
          columns,
        },
      },
      tables: { dwd_ticket: { ...TICKET_TABLE, index: { type: "bucket", buckets: 2 }, compactEvery: "9 s" } },
      jobs: {
        ingest: {
          sql: "INSERT INTO dwd_ticket SELECT * FROM ods_ticket",
          checkpoint: { interval: "3 s", timeout: "1 min" },
          taskManager: { memory: "3 GiB" },
        },
      },
      cronJobs: { upkeep: { schedule } },
    };
    return Pipeline.open(lake, merged(spec, edit));
  }

  /** An empty stack for this very spec. */
  static async open(lake: string, spec: unknown): Promise<Pipeline> {
    return new Pipeline(lake, await PulumiStack.create(join(__dirname, "../programs/pipeline"), { name: lake }), spec);
  }

  path(table = "dwd_ticket"): string {
    return `s3a://${this.lake}/warehouse/${this.lake}/${table}`;
  }

  /** Previews an edit, and forgets it. */
  preview(edit: Spec = {}): Promise<PulumiResult> {
    return this.edited(edit).preview();
  }

  /** Runs `up --skip-preview` on an edit, and forgets it. */
  tryUp(edit: Spec): Promise<PulumiResult> {
    return this.edited(edit).up("--skip-preview");
  }

  /** Deploys an edit, and keeps it. */
  up(edit: Spec = {}): Promise<PulumiResult> {
    this.spec = merged(this.spec, edit);
    return succeeded(this.lake, this.tryUp({}));
  }

  destroy(): Promise<PulumiResult> {
    return succeeded(this.lake, this.stack.destroy("--skip-preview"));
  }

  /** Takes resources out of the state, and leaves them in the cluster. */
  async forget(urns: RegExp): Promise<void> {
    const { resources = [] } = (await this.stack.export()).deployment;
    for (const { urn } of resources) if (urns.test(urn)) await this.stack.query("state", "delete", "--yes", urn);
  }

  /** The job's fingerprint after this edit, which the refusal of a line for another one prints. */
  async fingerprintAfter(edit: Spec, name = "ingest"): Promise<string> {
    const { output } = await this.preview(
      edits(edit, job({ restore: { for: "0".repeat(12), from: "last-savepoint" } }, name)),
    );
    const fingerprint = /restore(?:: \{ for:|\.for to) "(\w+)"/.exec(output)?.[1];
    if (!fingerprint) throw new Error(`The preview printed no fingerprint:\n${output}`);
    return fingerprint;
  }

  /** Deploys an edit with a decision. */
  async upRestoring(edit: Spec, from: unknown, name = "ingest"): Promise<PulumiResult> {
    const fingerprint = await this.fingerprintAfter(edit, name);
    return this.up(edits(edit, job({ restore: { for: fingerprint, from } }, name)));
  }

  private edited(edit: Spec): PulumiStack {
    this.stack.setConfig({ spec: JSON.stringify(merged(this.spec, edit)) });
    return this.stack;
  }
}

export const table = (args: Spec | null, name = "dwd_ticket"): Spec => ({ tables: { [name]: args } });
export const source = (args: Spec): Spec => ({ sources: { ods_ticket: args } });
export const job = (args: Spec | null, name = "ingest"): Spec => ({ jobs: { [name]: args } });

/** Several edits as one. A removal is kept, to be made when the edit is applied. */
export function edits(...all: Spec[]): Spec {
  const both = (a: unknown, b: unknown): unknown =>
    isSpec(a) && isSpec(b)
      ? Object.fromEntries(Object.keys({ ...a, ...b }).map((key) => [key, key in b ? both(a[key], b[key]) : a[key]]))
      : b;
  return all.reduce((a, b) => both(a, b) as Spec, {});
}

/** A name that a kept cluster has not seen. */
export function lakeName(prefix: string): string {
  return `${prefix}${Date.now() % 100_000}`;
}

/** For tests of what Pulumi does: the job never starts, since no node has its image, and nothing waits for it. */
export const IDLE = edits(
  { platform: { image: "nowhere/flink", versions: { flink: "1.17", hudi: "0.14" } } },
  table({ retention: 20 }),
  job({ waitForRunning: false, flinkConfiguration: { "kubernetes.operator.job.savepoint-on-deletion": false } }),
);
