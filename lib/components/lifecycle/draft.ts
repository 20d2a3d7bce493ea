import type * as pulumi from "@pulumi/pulumi";
import type * as z from "zod";
import { type Identity, type Kind, subjectOf } from "../../model/arguments/declared";
import { deepFreeze, isPlainObject } from "../../util/plain";
import type { Policy } from "../../model/platform/policy";
import type { ArgumentProblem } from "../../model/arguments/problems";
import type { RuleSet } from "../../formats/contracts/rule-set";
import { expected, parseArguments } from "../../model/arguments/schema";
import type { Model, Stack } from "../../model/stack";
import { evaluate } from "../../rules/engine/evaluate";
import { checkWaivers, distinct, type Outcome } from "../../rules/waiver/waivers";
import { ArgumentError } from "../errors";
import { type Declaration, declarations, type Resolve, type Resolved } from "./declaration";
import { capture, type Inputs, type Resolutions, resolveAll, substitute } from "./inputs";
import { type RuleContext, judgementsOf } from "./judgements";
import { masked, redacted } from "./redaction";
import { currentRegistry } from "./registry";
import { SHARING_VERSION } from "./shared";
import { fail, throwIfBlocked, waiverPolicy } from "./reporting";

/** Wraps a contract in the arguments, so that it is not copied: it is looked up by identity, and its Outputs are tracked already. */
export class GivenContract {
  constructor(readonly contract: object) {}
}

function keepContracts(args: unknown): unknown {
  const keep = (value: unknown): unknown =>
    isPlainObject(value) && "formatVersion" in value && "kind" in value ? new GivenContract(value) : value;
  if (!isPlainObject(args)) return args;
  return Object.fromEntries(
    Object.entries(args).map(([key, value]) => [key, Array.isArray(value) ? value.map(keep) : keep(value)]),
  );
}

/**
 * Turns one component's arguments into a declaration. Pulumi hears of the component only if the arguments and the rules
 * pass.
 */
export class Draft {
  /** The arguments as given, with Outputs pending. */
  readonly args: Readonly<Record<string, unknown>>;
  /** A platform sets them; everything else takes its platform's. */
  ruleSets: readonly RuleSet[] = [];
  /** Set for a job or a CronJob: tells its cluster from the stack's other clusters. */
  cluster?: string;
  private policy?: Policy;
  private readonly registry = currentRegistry();
  private readonly run = this.registry.currentRun(SHARING_VERSION);
  private readonly identity: Identity;
  private readonly ownInputs: Inputs;
  private readonly uses: Declaration[] = [];
  private readonly problems: ArgumentProblem[] = [];

  /** @param origin The stack that `args` come from, when they are a contract. */
  constructor(
    private readonly kind: Kind,
    name: string,
    args: unknown,
    private readonly origin?: string,
  ) {
    this.identity = { name, id: this.registry.unique(`${kind}:${name}`) };
    const captured = capture(keepContracts(args ?? {}), (path) => this.registry.placeholder(`${name}.${path}`));
    this.ownInputs = captured.inputs;
    this.args = isPlainObject(captured.args) ? captured.args : {};
    if (typeof name !== "string" || name === "") this.problem("name", expected("the component's name", name));
    if (!isPlainObject(captured.args)) this.problem("args", expected("a plain object", captured.args));
  }

  get stack(): Stack {
    return this.registry.stack;
  }

  get subject(): string {
    const subject = subjectOf({ kind: this.kind, name: this.identity.name });
    return this.origin === undefined ? subject : `The contract of ${subject}, from the stack ${this.origin},`;
  }

  problem(path: string, message: string): void {
    this.problems.push({ path, message });
  }

  /** Notes that the arguments refer to another component. */
  use(declaration: Declaration): void {
    this.uses.push(declaration);
    if (declaration.model.kind !== "FlinkPlatform") return;
    this.ruleSets = declaration.ruleSets;
    this.policy = declaration.model.policy;
  }

  /** Runs a step that may throw. If it does, the run is marked as refused too. */
  attempt<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      this.run.refuse(error);
      throw error;
    }
  }

  /**
   * Parses the arguments, builds the model and has the rules judge it. It returns the step that completes the
   * declaration, once the component has been constructed.
   *
   * @throws ArgumentError or RuleViolationError
   */
  judge<Settings, M extends Model>(
    schema: z.ZodType<Settings>,
    build: (identity: Identity, settings: Settings, resolve: Resolve) => M,
  ): (resource?: pulumi.Resource) => Declaration<M> {
    const modelOf = (args: unknown, resolve: Resolve, resolutions: Resolutions): M => {
      const parsed = parseArguments(schema, args);
      this.throwIfInvalid(parsed.problems, resolutions);
      const model = build(this.identity, (parsed as { value: Settings }).value, resolve);
      this.throwIfInvalid([], resolutions);
      const { policy, cluster } = this;
      return policy ? deepFreeze<M>({ ...model, policy, ...(cluster && { cluster }) }) : model;
    };
    return this.attempt(() => {
      const model = modelOf(this.args, (declaration) => declaration.model, new Map());
      const outcome = this.outcomeOf(model);
      throwIfBlocked(outcome);
      return (resource) => this.complete(resource, model, outcome, modelOf);
    });
  }

  private throwIfInvalid(found: readonly ArgumentProblem[] = [], resolutions: Resolutions): void {
    // A property that was reported here is not reported again by the schema.
    const others = found.filter(({ path }) => !this.problems.some((problem) => problem.path === path));
    const problems = [...others, ...this.problems].map(({ path, message }) => ({
      path,
      message: masked(message, resolutions),
    }));
    if (problems.length > 0) throw new ArgumentError(this.subject, problems);
  }

  private outcomeOf(model: Model): Outcome {
    // A contract's own stack has reported its other findings. Those that can be waived are reported on the workloads that use it.
    if (this.origin !== undefined) {
      const findings = evaluate(model, this.stack).map(({ finding }) => finding);
      return { findings: findings.filter(({ level }) => level === "locked"), waived: [] };
    }
    const { issuer, review } = this.registry;
    const imported = new Set(this.uses.filter((used) => used.imported).map((used) => used.model.id));
    const context: RuleContext = { issuer, ruleSets: this.ruleSets, isImported: ({ id }) => imported.has(id) };
    const { findings, waived } = review.weigh(judgementsOf(model, context));
    return { findings: distinct([...findings, ...checkWaivers(model, waiverPolicy(model))]), waived };
  }

  private complete<M extends Model>(
    resource: pulumi.Resource | undefined,
    model: M,
    outcome: Outcome,
    modelOf: (args: unknown, resolve: Resolve, resolutions: Resolutions) => M,
  ): Declaration<M> {
    const { stack, run, uses, ruleSets } = this;
    const { review, resolved: everyResolution } = this.registry;
    const inputs: Inputs = new Map([...this.ownInputs, ...uses.flatMap((used) => [...used.inputs])]);
    stack.add(model);

    const judgeAgain = async (): Promise<Resolved<M> & Outcome> => {
      const used = new Map(await Promise.all(uses.map(async (each) => [each, (await each.resolved).model] as const)));
      const resolutions = await resolveAll(inputs);
      for (const [key, resolution] of resolutions) everyResolution.set(key, resolution);
      try {
        const known = modelOf(
          substitute(this.args, resolutions),
          (each) => used.get(each) as typeof each.model,
          resolutions,
        );
        const final = redacted(this.outcomeOf(known), everyResolution, [...outcome.findings, ...outcome.waived]);
        throwIfBlocked(final);
        stack.add(known);
        review.report(final, resource);
        return { model: known, resolutions, ...final };
      } catch (error) {
        return fail(error);
      }
    };

    // With Outputs, only the second judgement is reported, since it repeats the findings of the first.
    if (inputs.size === 0) review.report(outcome, resource);
    const resolved = inputs.size > 0 ? judgeAgain() : Promise.resolve({ model, resolutions: new Map(), ...outcome });
    const declaration = {
      model,
      resource,
      imported: this.origin !== undefined,
      ruleSets,
      stack,
      run,
      inputs,
      uses,
      resolved,
    };
    run.add(
      declaration,
      resolved.then(({ findings }) => findings),
    );
    if (resource) declarations.set(resource, declaration);
    return declaration;
  }
}
