/** Declarations from contracts. They register nothing: the stack that exported them has the resources. */
import * as pulumi from "@pulumi/pulumi";
import { CONTRACT_FORMAT, WITHHELD } from "../../formats/contracts/contract";
import { type OtherKind, subjectOf } from "../../model/arguments/declared";
import type { HudiTable } from "../../model/hudi/table";
import {
  hudiContractSchema,
  importedOther,
  importedPlatform,
  importedSource,
  importedTable,
  kafkaContractSchema,
  otherContractSchema,
  platformContractSchema,
} from "../../formats/contracts/read";
import type { KafkaTable } from "../../model/kafka/source";
import type { Options } from "../../model/options/options";
import type { OtherTable } from "../../model/tables/other-table";
import { formatPath, isPlainObject } from "../../util/plain";
import type { Platform } from "../../model/platform/platform";
import { ownLevels } from "../../model/platform/policy-schema";
import type { RuleSet } from "../../formats/contracts/rule-set";
import { expected } from "../../model/arguments/schema";
import { policyGaps } from "../../rules/engine/policy";
import type { Declaration } from "../lifecycle/declaration";
import { Draft } from "../lifecycle/draft";
import { ContractError } from "../errors";
import { currentRegistry } from "../lifecycle/registry";
import { isThisStack } from "./stack-name";

export type ContractKind = "FlinkPlatform" | "KafkaSource" | "HudiSinkTable" | OtherKind;

/** A contract of a known kind and format, whose other fields are yet to be read. */
export type RawContract = Readonly<Record<string, unknown> & { kind: ContractKind; name: string; stack: string }>;

/** @param what Names the value in a message. */
export function checkContract(kind: ContractKind, value: unknown, what: string): RawContract {
  const refuse = (fault: string): never => {
    throw new ContractError(`${what} ${fault}`);
  };
  if (!isPlainObject(value) || !Number.isInteger(value.formatVersion) || (value.formatVersion as number) < 1) {
    return refuse(`is no contract: it has no formatVersion. Export the contract property of a ${kind}.`);
  }
  if ((value.formatVersion as number) > CONTRACT_FORMAT) {
    refuse(
      `is a contract of format ${String(value.formatVersion)}, from a newer pulumi-flink-hudi. This release reads format ${CONTRACT_FORMAT}. Upgrade the package in this stack.`,
    );
  }
  if (value.kind !== kind) refuse(`is the contract of a ${String(value.kind)}, and that of a ${kind} is needed.`);
  for (const field of ["name", "stack"]) {
    if (typeof value[field] !== "string") refuse(`is damaged. ${field}: ${expected("a string", value[field])}`);
  }
  return value as RawContract;
}

function draftOf(contract: RawContract): Draft {
  return new Draft(contract.kind, contract.name, contract, contract.stack);
}

function noteWithheld(draft: Draft, property: string, options: Options): void {
  for (const key of Object.keys(options).filter((each) => options[each] === WITHHELD)) {
    const message = `It is a credential, which no contract holds. Give it to fromStack, as credentials["${key}"].`;
    draft.problem(formatPath([property, key]), message);
  }
}

/** Returns the step that completes the declaration. */
export function importPlatform(
  contract: RawContract,
  ruleSets: readonly RuleSet[] = [],
): (resource?: pulumi.Resource) => Declaration<Platform> {
  const draft = draftOf(contract);
  draft.ruleSets = ruleSets;
  return draft.judge(platformContractSchema, (identity, settings) => {
    const { policy } = settings;
    const gaps = policyGaps(policy, ruleSets).map((gap) => `\n  ${gap}`);
    if (gaps.length > 0) {
      const platform = `${subjectOf(contract)} of the stack ${contract.stack}`;
      throw new ContractError(`This stack cannot enforce the policy of ${platform}.${gaps.join("")}`);
    }
    noteWithheld(draft, "hadoopConfiguration", settings.hadoopConfiguration);
    const levels = { ...ownLevels(ruleSets), ...policy.levels };
    return importedPlatform(identity, { ...settings, policy: { ...policy, levels } });
  });
}

function importSource(contract: RawContract): Declaration<KafkaTable> {
  const draft = draftOf(contract);
  return draft.judge(kafkaContractSchema, (identity, settings) => {
    noteWithheld(draft, "options", settings.options);
    return importedSource(identity, settings);
  })();
}

function importOther(contract: RawContract): Declaration<OtherTable> {
  const draft = draftOf(contract);
  return draft.judge(otherContractSchema, (identity, settings) => {
    noteWithheld(draft, "options", settings.options);
    return importedOther(identity, settings);
  })();
}

function importTable(contract: RawContract): Declaration<HudiTable> {
  const draft = draftOf(contract);
  let commitInterval: number | undefined;
  const declaration = draft.judge(hudiContractSchema, (identity, settings) => {
    noteWithheld(draft, "options", settings.options);
    commitInterval = settings.maintenance.commitInterval;
    return importedTable(identity, settings, isThisStack, !pulumi.runtime.getEngine());
  })();
  declaration.stack.settleInterval(declaration.model, commitInterval);
  return declaration;
}

const IMPORTERS = {
  FlinkPlatform: (contract: RawContract) => importPlatform(contract)(),
  KafkaSource: importSource,
  HudiSinkTable: importTable,
  KafkaSinkTable: importOther,
  HudiSourceTable: importOther,
  JdbcTable: importOther,
  ConnectorTable: importOther,
};

/** The one declaration of this contract in the stack. */
export function declarationOf(contract: RawContract): Declaration {
  const { contracts } = currentRegistry();
  const declaration = contracts.get(contract) ?? IMPORTERS[contract.kind](contract);
  contracts.set(contract, declaration);
  return declaration;
}
