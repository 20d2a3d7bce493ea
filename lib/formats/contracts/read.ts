/** Models from the contracts of other stacks, which another release may have written. */
import * as z from "zod";
import { badRecordsShape } from "../../model/kafka/bad-records";
import { checkStoredColumns, checkWatermark } from "../../model/tables/columns";
import type { Publication } from "./contract";
import type { Identity } from "../../model/arguments/declared";
import { HUDI } from "../../model/hudi/keys";
import { type HudiTable, withDefaults } from "../../model/hudi/table";
import { jars } from "../../model/versions/jars";
import { kafkaSecurity } from "../../model/kafka/connection";
import type { KafkaTable } from "../../model/kafka/source";
import type { OtherTable } from "../../model/tables/other-table";
import { deepFreeze, isPlainObject, mapLeaves, valueAt } from "../../util/plain";
import { databaseName, type Platform, platformModel, platformSchema, versions } from "../../model/platform/platform";
import { storedPolicy } from "../../model/platform/policy-schema";
import { rawOptions } from "../../model/options/raw-options";
import {
  choose,
  count,
  crossChecked,
  dnsLabel,
  duration,
  identifier,
  late,
  object,
  objectName,
  text,
} from "../../model/arguments/schema";
import { secretKey } from "../../model/platform/secrets";
import { tableShape } from "../../model/tables/table";

/** Reads as the schema does, but drops the fields that it does not know, at any depth. */
function tolerant<T>(schema: z.ZodType<T>): z.ZodType<T> {
  const prune = (input: unknown): unknown => {
    const unknown = (schema.safeParse(input).error?.issues ?? []).filter((each) => each.code === "unrecognized_keys");
    const copy = unknown.length > 0 ? mapLeaves(input, (leaf) => leaf) : input;
    for (const { path, keys } of unknown) {
      const holder = valueAt(copy, path);
      if (isPlainObject(holder)) for (const key of keys) delete holder[key];
    }
    return copy;
  };
  const parse = choose(() => schema);
  return z.unknown().transform(prune).pipe(parse);
}

/** Sorted, as Pulumi returns a stack's outputs, so that a contract gives the same SQL however it was passed. */
const options = rawOptions({}).transform((given) =>
  Object.fromEntries(Object.entries(given).sort(([a], [b]) => (a < b ? -1 : 1))),
);

const names = z.array(z.string());
const account = object({
  name: late(objectName),
  rules: z.array(object({ apiGroups: names, resources: names, verbs: names })),
});

export const platformContractSchema = tolerant(
  object({
    ...platformSchema.shape,
    workloadNamespace: dnsLabel.optional(),
    accounts: object({ jobs: account, maintenance: account }),
    holder: objectName.optional(),
    policy: storedPolicy,
  }),
);

export function importedPlatform(identity: Identity, contract: z.infer<typeof platformContractSchema>): Platform {
  const { policy, ...settings } = contract;
  return platformModel(identity, { ...settings, createNamespace: false }, policy);
}

const table = { ...tableShape, tableName: identifier, options };

const connected = {
  ...table,
  primaryKey: z.array(identifier).default([]),
  rateLimit: z.number().positive().optional(),
  security: kafkaSecurity.optional(),
  secrets: z.array(secretKey).default([]),
};

export const kafkaContractSchema = tolerant(
  crossChecked(
    object({
      ...connected,
      partitions: count.optional(),
      ...badRecordsShape,
      badRecords: badRecordsShape.badRecords.unwrap(),
    }),
    checkWatermark,
  ),
);

export function importedSource(identity: Identity, contract: z.infer<typeof kafkaContractSchema>): KafkaTable {
  return deepFreeze({ ...contract, ...identity, kind: "KafkaSource", partitionBy: [] });
}

export const otherContractSchema = tolerant(
  crossChecked(
    object({
      ...connected,
      kind: z.enum(["KafkaSinkTable", "HudiSourceTable", "JdbcTable", "ConnectorTable"]),
      partitionBy: z.array(identifier),
      jars,
      versions: versions.optional(),
    }),
    (args, report) => {
      for (const property of ["primaryKey", "partitionBy"]) checkStoredColumns(args, property, report);
      if (args.kind === "HudiSourceTable" && args.versions === undefined) report(["versions"], "Required.");
      checkWatermark(args, report);
    },
  ),
);

export function importedOther(identity: Identity, contract: z.infer<typeof otherContractSchema>): OtherTable {
  return deepFreeze({ ...contract, ...identity });
}

const commits = count.transform((value) => ({ commits: value }));
const time = duration.transform((millis) => ({ millis }));

export const hudiContractSchema = tolerant(
  crossChecked(
    object({
      ...table,
      stack: text,
      versions,
      ownVersions: z.boolean(),
      database: databaseName,
      primaryKey: z.array(identifier),
      partitionBy: z.array(identifier),
      rowsMove: z.boolean(),
      compactEvery: duration,
      retention: choose<HudiTable["retention"]>((input) => (typeof input === "number" ? commits : time)).optional(),
      updateWindow: duration.optional(),
      maintainedBy: text.optional(),
      maintenance: object({
        commitInterval: duration,
        retainedCommits: z.int(),
        archiveMinCommits: z.int(),
        archiveMaxCommits: z.int(),
        hasCronJob: z.boolean(),
        publishedIn: object({ namespace: dnsLabel, name: objectName }).optional(),
      }),
      existing: z.boolean(),
      recreated: object({ reason: text }).optional(),
      retired: z.boolean(),
    }),
    (args, report) => {
      for (const property of ["primaryKey", "partitionBy"]) checkStoredColumns(args, property, report);
      checkWatermark(args, report);
    },
  ),
);

interface ImportedTable extends HudiTable {
  readonly hasOwnCronJob?: boolean;
  readonly publication?: { readonly stack: string; readonly lease?: Publication };
}

/**
 * For another stack's table: the stack that sets its retention, and where that is published. Release 0.1.0 publishes
 * none.
 */
export function publicationOf(table: ImportedTable): ImportedTable["publication"] {
  return table.publication;
}

/** Whether the stack that exported the table maintains it itself. */
export function hasOwnCronJob(table: ImportedTable): boolean {
  return table.hasOwnCronJob ?? false;
}

/**
 * @param isThisStack Whether a `maintainedBy` names the stack that reads the contract.
 * @param mocked Whether this is a test's stack, in which no retention is published.
 */
export function importedTable(
  identity: Identity,
  contract: z.infer<typeof hudiContractSchema>,
  isThisStack: (name: string) => boolean,
  mocked: boolean,
): HudiTable {
  const { stack, maintenance, maintainedBy, recreated, ...rest } = contract;
  const elsewhere = maintainedBy === undefined || isThisStack(maintainedBy) ? undefined : maintainedBy;
  const model: ImportedTable = {
    ...rest,
    ...identity,
    kind: "HudiSinkTable",
    recreated: recreated?.reason,
    maintainedBy: maintenance.hasCronJob ? stack : elsewhere,
    hasOwnCronJob: maintenance.hasCronJob,
    publication: mocked || maintenance.hasCronJob ? undefined : { stack, lease: maintenance.publishedIn },
  };
  return deepFreeze(
    withDefaults(model, [
      [HUDI.retainedCommits, maintenance.retainedCommits],
      [HUDI.minCommits, maintenance.archiveMinCommits],
      [HUDI.maxCommits, maintenance.archiveMaxCommits],
    ]),
  );
}
