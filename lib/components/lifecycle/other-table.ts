import type * as pulumi from "@pulumi/pulumi";
import { otherTableContract } from "../../formats/contracts/write";
import type { OtherTableContract } from "../../formats/contracts/contract";
import type { OtherKind } from "../../model/arguments/declared";
import type { OtherTable } from "../../model/tables/other-table";
import type { FromStackOptions } from "../common-args";
import { publishContract } from "../stacks/contracts";
import type { Declaration } from "./declaration";
import { Draft } from "./draft";
import { ownTables } from "../stacks/from-stack";
import { checkExpressions } from "./sql-arguments";
import { readContract } from "../stacks/stack-outputs";

type Contract = OtherTableContract<pulumi.Input<string>>;

export function tableDraft(kind: OtherKind, name: string, args: unknown): Draft {
  const draft = new Draft(kind, name, args);
  checkExpressions(draft);
  return draft;
}

/** What the components of `OtherKind` have in common. */
export function published(declaration: Declaration<OtherTable>): { tableName: string; contract: Contract } {
  const { name, kind, tableName } = declaration.model;
  return { tableName, contract: publishContract(declaration, `${name}.${kind.toLowerCase()}`, otherTableContract) };
}

export async function tableFromStack(
  kind: OtherKind,
  stack: pulumi.StackReference,
  output: string,
  options: FromStackOptions,
): Promise<Contract> {
  return ownTables<Contract>([await readContract(kind, stack, output)], options, `${kind}.fromStack`)[0]!;
}
