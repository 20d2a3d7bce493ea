import * as z from "zod";
import { SHAPING_SETTING } from "./fingerprint";
import { FLINK, FLINK_CATALOGUE, settingProblem } from "../options/flink-keys";
import { jars } from "../versions/jars";
import { MOST_SUBTASKS } from "./max-parallelism";
import { isPlainObject } from "../../util/plain";
import { rawOptions } from "../options/raw-options";
import { backfills, erasures } from "./repairs";
import { restoreSchema } from "./restore";
import {
  choose,
  cores,
  count,
  crossChecked,
  duration,
  durationOrZero,
  identifier,
  object,
  type Report,
  size,
  text,
} from "../arguments/schema";
import { isUnknown } from "../arguments/unknown";
import { workloadShape } from "./workload";

const forever = z.literal("forever").transform(() => 0);

const ttl = choose((input) => (input === "forever" ? forever : duration));

export const tableStateTtl = z.record(identifier, ttl);

const jobArguments = object({
  ...workloadShape,
  platform: z.unknown(),
  sources: z.unknown().optional(),
  sinks: z.unknown().optional(),
  sql: z.string().optional(),
  sqlFile: text.optional(),
  encoding: z.string().optional(),
  mode: z.enum(["streaming", "batch"]).default("streaming"),
  bulkLoad: z.boolean().default(false),
  after: z.unknown().optional(),
  jars,
  maxLag: count.optional(),
  staleAfter: duration.optional(),
  deploymentName: z.string().optional(),
  parallelism: count.max(MOST_SUBTASKS).optional(),
  maxParallelism: count.max(MOST_SUBTASKS).optional(),
  taskManager: object({
    cpu: cores.optional(),
    memory: size.optional(),
    disk: size.optional(),
    slots: count.optional(),
  }).default({}),
  jobManager: object({ cpu: cores.optional(), memory: size.optional(), replicas: count.optional() }).default({}),
  stateTtl: ttl.optional(),
  tableStateTtl: tableStateTtl.optional(),
  miniBatch: object({ size: count, latency: duration }).optional(),
  topNCacheSize: count.optional(),
  checkpoint: object({
    interval: durationOrZero.optional(),
    timeout: duration.optional(),
    expectedDuration: duration.optional(),
  }).default({}),
  flinkConfiguration: rawOptions({
    catalogue: FLINK_CATALOGUE,
    late: [FLINK.checkpointDir, FLINK.savepointDir, FLINK.haDir],
    refuse: (key, value) =>
      isUnknown(value) && SHAPING_SETTING.test(key)
        ? "Expected a plain value: this setting decides whether a savepoint fits the job."
        : settingProblem(key, value),
  }),
  waitForRunning: z.boolean().default(true),
  restore: restoreSchema.optional(),
  audit: object({ schedule: z.string(), timeZone: z.string().default("Etc/UTC") }).optional(),
  backfills,
  erasures,
  restartNonce: z.int().optional(),
  existing: z.boolean().default(false),
});

const STREAMING_ONLY = [
  "maxParallelism",
  "stateTtl",
  "tableStateTtl",
  "miniBatch",
  "topNCacheSize",
  "maxLag",
  "staleAfter",
  "audit",
  "restore",
  "existing",
];

function checkRepairs(args: Readonly<Record<string, unknown>>, report: Report): void {
  const ids = new Set<unknown>();
  for (const list of ["backfills", "erasures"]) {
    const entries: unknown[] = Array.isArray(args[list]) ? args[list] : [];
    if (entries.length > 0 && args.mode === "batch") report([list], "Only a streaming job uses it. Remove it.");
    entries.forEach((entry, at) => {
      // A metric's name has no dots.
      const id = isPlainObject(entry) && typeof entry.id === "string" ? entry.id.replaceAll(".", "_") : {};
      if (ids.has(id)) report([list, at, "id"], "Another backfill or erasure has this id. Give each its own.");
      ids.add(id);
    });
  }
}

export const jobSchema = crossChecked(jobArguments, (args, report) => {
  const { existing, restore, mode, checkpoint } = args;
  const checkpoints = isPlainObject(checkpoint) && Object.values(checkpoint).some((value) => value !== undefined);
  const unused = [...STREAMING_ONLY.filter((name) => args[name] ?? false), ...(checkpoints ? ["checkpoint"] : [])];
  for (const name of mode === "batch" ? unused : []) report([name], "Only a streaming job uses it. Remove it.");
  checkRepairs(args, report);
  if (args.encoding !== undefined && args.sqlFile === undefined)
    report(["encoding"], "It names the encoding of sqlFile, which is not set. Remove it.");
  if (mode === "streaming" && args.bulkLoad === true) {
    report(["bulkLoad"], 'A bulk load commits when its input ends. Set mode to "batch".');
  }
  if (existing === true && isPlainObject(restore) && restore.from !== "last-savepoint") {
    const message =
      'Pulumi cannot replace a deployment while it imports it. First deploy with existing and restore.from "last-savepoint". Then remove existing, and change restore.';
    report(["restore", "from"], message);
  }
});

export type JobSettings = z.infer<typeof jobSchema>;
