/** Checks the arguments of a HudiSinkTable. */
import * as z from "zod";
import { checkStoredColumns, checkWatermark } from "../tables/columns";
import { HUDI, HUDI_CATALOGUE } from "./keys";
import { isPlainObject } from "../../util/plain";
import { databaseName, tableVersion, versions } from "../platform/platform";
import { rawOptions, refuseOtherConnector } from "../options/raw-options";
import {
  choose,
  count,
  crossChecked,
  duration,
  identifier,
  object,
  type Report,
  size,
  storageUri,
  text,
} from "../arguments/schema";
import { tableShape } from "../tables/table";
import { GIB, HOUR, MIB } from "../options/units";
import type { Retention } from "./table";

const indexType = z.enum(["bucket", "state"]);
const bucketIndex = object({
  type: indexType.transform(() => "bucket" as const),
  buckets: count.max(99_999_999),
  hashFields: z.array(identifier).min(1).optional(),
});
const stateIndex = object({ type: z.literal("state"), global: z.boolean().optional(), ttl: duration.optional() });

export type Index = z.infer<typeof bucketIndex | typeof stateIndex>;

const retainedCommits = count.transform((commits) => ({ commits }));
const retainedTime = duration.transform((millis) => ({ millis }));

const hiveName = object({ database: databaseName.optional(), table: identifier.optional() });

function checkWriting(args: Readonly<Record<string, unknown>>, report: Report): void {
  for (const name of args.operation === "insert" ? ["partialUpdate", "changelog"] : []) {
    if (args[name] === true)
      report([name], 'A table with the operation "insert" has no updates. Remove one of the two.');
  }
  if (args.clustering !== undefined && args.operation !== "insert")
    report(["clustering"], 'Only a table with the operation "insert" is clustered. Remove it.');
  if (args.partialUpdate === true && args.changelog === true) {
    report(
      ["changelog"],
      "A partial update is not the whole row, so a reader could not retract it. Remove one of the two.",
    );
  }
}

function refuseOption(key: string, value: string): string | undefined {
  if (/^(hoodie\.)?write\.table\.version$/.test(key)) {
    return "Remove the option, and set the argument tableVersion, which the CronJob and the preview follow too.";
  }
  return refuseOtherConnector("hudi")(key, value);
}

export const hudiTableSchema = crossChecked(
  object({
    ...tableShape,
    platform: z.unknown(),
    database: databaseName.optional(),
    path: storageUri.optional(),
    tableType: z.enum(["MERGE_ON_READ", "COPY_ON_WRITE"]).default("MERGE_ON_READ"),
    primaryKey: z.array(identifier).default([]),
    precombineField: identifier.optional(),
    partitionBy: z.array(identifier).default([]),
    index: choose<Index>((input) =>
      isPlainObject(input) && input.type === "state" ? stateIndex : bucketIndex,
    ).optional(),
    operation: z.enum(["upsert", "insert"]).default("upsert"),
    partialUpdate: z.boolean().default(false),
    changelog: z.boolean().default(false),
    columnsByName: z.boolean().default(false),
    metadataTable: z.boolean().default(false),
    hiveSync: choose<z.infer<typeof hiveName> | false>((input) =>
      input === false ? z.literal(false) : hiveName,
    ).optional(),
    updateWindow: duration.optional(),
    compactEvery: duration.default(2 * HOUR),
    retention: choose<Retention>((input) => (typeof input === "number" ? retainedCommits : retainedTime)).optional(),
    expireAfter: duration.optional(),
    purgeWithin: duration.optional(),
    targetFileSize: size.refine((bytes) => bytes >= MIB && bytes <= 1024 * GIB, "Expected 1 MiB to 1 TiB.").optional(),
    clustering: z.boolean().optional(),
    maintainedBy: text.optional(),
    versions: versions.optional(),
    tableVersion: tableVersion.optional(),
    existing: z.boolean().default(false),
    recreated: object({ reason: text }).optional(),
    retired: z.boolean().default(false),
    options: rawOptions({ catalogue: HUDI_CATALOGUE, late: [HUDI.path, HUDI.hiveUris], refuse: refuseOption }),
  }),
  (args, report) => {
    for (const property of ["primaryKey", "precombineField", "partitionBy"]) checkStoredColumns(args, property, report);
    checkWatermark(args, report);
    if (isPlainObject(args.facts)) {
      checkStoredColumns({ ...args, ...args.facts }, "stableColumns", (path, message) =>
        report(["facts", ...path], message),
      );
    }
    checkWriting(args, report);
  },
);

export type HudiTableSettings = z.infer<typeof hudiTableSchema>;
