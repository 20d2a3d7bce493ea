import type * as pulumi from "@pulumi/pulumi";
import type { RuleSet } from "../../formats/contracts/rule-set";
import type { Model, Stack } from "../../model/stack";
import type { Judgement } from "../../rules/engine/evaluate";
import type { Inputs, Resolutions } from "./inputs";
import { shared } from "./shared";

/** What a component asks of its `Run`: the components that were declared with it, and are checked together. */
export interface RunChecks {
  /** Resolves when the run's Kubernetes objects may be registered. */
  readonly settled: Promise<void>;
  /** Adds a check that needs all of the run's declarations. Its findings are logged on `resource`. */
  checkAtEnd(resource: pulumi.Resource, check: () => Judgement[]): void;
  /** Resolves when the change rules have passed a declaration with its Outputs known. */
  passed(declaration: Declaration): Promise<void>;
  /** Resolves to a workload's entries in the ledger, once no other stack is found to have its claims. */
  claimed(declaration: Declaration): Promise<pulumi.Resource[]>;
}

/** The model of a component that the arguments name: as it was declared, or with its Outputs in place. */
export type Resolve = <M extends Model>(declaration: Declaration<M>) => M;

export interface Resolved<M> {
  readonly model: M;
  readonly resolutions: Resolutions;
}

/** A component's model. It is built at once, with placeholders for Outputs, and again when those are known. */
export interface Declaration<M extends Model = Model> {
  readonly model: M;
  /** Absent for a contract, which has no component. */
  readonly resource?: pulumi.Resource;
  /** Whether it is another stack's. */
  readonly imported: boolean;
  /** Its platform's own rules. */
  readonly ruleSets: readonly RuleSet[];
  readonly stack: Stack;
  readonly run: RunChecks;
  /** Its own Outputs, and those of the components that it names. */
  readonly inputs: Inputs;
  readonly uses: readonly Declaration[];
  /** Resolves once the rules have passed it with every value that can be known. */
  readonly resolved: Promise<Resolved<M>>;
}

export const declarations = shared<Declaration>("declarations");
