/** What a stack may change in the contracts that it reads. */
import type * as pulumi from "@pulumi/pulumi";
import * as z from "zod";
import { badRecordsShape } from "../../model/kafka/bad-records";
import type { HudiTableContract, KafkaSourceContract } from "../../formats/contracts/contract";
import { KAFKA } from "../../model/kafka/keys";
import { withoutUndefined } from "../../util/plain";
import { databaseName, type Platform, platformSchema } from "../../model/platform/platform";
import { ruleSets } from "../../model/platform/policy-schema";
import { dnsLabel, object, text } from "../../model/arguments/schema";
import type { Declaration } from "../lifecycle/declaration";
import { declarationOf, importPlatform, type RawContract } from "./imports";
import { currentRegistry } from "../lifecycle/registry";
import { readOptions, withCredentials } from "./stack-outputs";

const credentials = z.record(z.string(), z.unknown()).default({});

const platformOptions = object({
  database: databaseName.optional(),
  namespace: dnsLabel.optional(),
  size: platformSchema.shape.size,
  provider: z.unknown().optional(),
  ruleSets,
  credentials,
});
const sourceOptions = object({
  groupId: text.optional(),
  credentials,
  ...badRecordsShape,
  badRecords: badRecordsShape.badRecords.unwrap().optional(),
});
const tableOptions = object({ credentials });

/** What the constructor of FlinkPlatform takes in place of arguments, for another stack's platform. */
export class ImportedPlatform {
  readonly contract: RawContract;
  /** Its component's name, which no platform of this stack has. */
  readonly name: string;
  readonly declare: (resource: pulumi.Resource) => Declaration<Platform>;

  constructor(given: RawContract, options: unknown, caller: string) {
    const { database, namespace, size, ...settings } = readOptions(platformOptions, options, caller);
    const [filled] = withCredentials([given], "hadoopConfiguration", settings.credentials, caller);
    this.contract = { ...filled!, ...withoutUndefined({ database, size, workloadNamespace: namespace }) };
    this.name = currentRegistry().unique(`${given.stack}/${given.name}`);
    this.declare = importPlatform(this.contract, settings.ruleSets);
  }
}

/** Reads each contract now, so that a fault is reported where it was asked for. */
function declared<Contract>(contracts: RawContract[]): Contract[] {
  contracts.forEach(declarationOf);
  return contracts as Contract[];
}

export function ownSource(
  contract: RawContract,
  options: unknown,
  caller: string,
): KafkaSourceContract<pulumi.Input<string>> {
  const { groupId, credentials: given, ...handling } = readOptions(sourceOptions, options, caller);
  const [filled] = withCredentials([{ ...contract, ...withoutUndefined(handling) }], "options", given, caller);
  const group = withoutUndefined({ [KAFKA.groupId.spellings[0]]: groupId });
  return declared<KafkaSourceContract>([{ ...filled!, options: { ...(filled!.options as object), ...group } }])[0]!;
}

export function ownTables<Contract = HudiTableContract<pulumi.Input<string>>>(
  contracts: readonly RawContract[],
  options: unknown,
  caller: string,
): Contract[] {
  return declared(
    withCredentials(contracts, "options", readOptions(tableOptions, options, caller).credentials, caller),
  );
}
