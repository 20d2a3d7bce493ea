import * as pulumi from "@pulumi/pulumi";
import type { Issuer } from "../../formats/contracts/write";
import { Stack } from "../../model/stack";
import { argumentPlaceholder } from "../../model/arguments/unknown";
import { Claims } from "../guards/claims";
import type { Declaration } from "./declaration";
import { Guards } from "../guards/guards";
import type { Resolution } from "./inputs";
import { skipPromiseTraces } from "./promise-traces";
import { isDeploying } from "./reporting";
import { Review } from "./review";
import { Run } from "./run";
import { requireSameSharing, shared, SHARING_VERSION } from "./shared";
import { stackName } from "../stacks/stack-name";

/** What one Pulumi stack has declared. */
export class Registry {
  readonly sharingVersion = SHARING_VERSION;
  readonly stack = new Stack();
  readonly issuer: Issuer = { name: stackName(), stack: this.stack };
  readonly review = new Review();
  /** The declaration of each contract that has been made or read. */
  readonly contracts = new WeakMap<object, Declaration>();
  /** Every Output that has resolved. A finding may quote any declaration, so it is masked for the secrets of all. */
  readonly resolved = new Map<string, Resolution>();
  readonly guards = new Guards(this.review);
  readonly claims = new Claims();
  private readonly names = new Set<string>();
  private readonly summarized = new Set<string>();
  private readonly runs: Run[] = [];

  /** The name itself the first time, and with a number after it from then on. */
  unique(name: string): string {
    return this.firstFree((count) => (count === 1 ? name : `${name}-${count}`));
  }

  /** A new placeholder, for an Output in a component's arguments. */
  placeholder(name: string): string {
    const own = this.unique(name);
    return this.firstFree((count) => argumentPlaceholder(own, count));
  }

  /** @param sharingVersion That of the copy of the package that asks. */
  currentRun(sharingVersion: number): Run {
    requireSameSharing(sharingVersion);
    if (!this.runs.at(-1)?.open) this.runs.push(new Run(this.guards, this.claims, this.review, this.summarized));
    return this.runs.at(-1)!;
  }

  /** Resolves when every run so far has passed, including the change rules for this declaration. */
  async passed(declaration: Declaration): Promise<void> {
    await Promise.all(this.runs.map((run) => run.passed(declaration)));
  }

  private firstFree(nameOf: (count: number) => string): string {
    let count = 1;
    while (this.names.has(nameOf(count))) count++;
    this.names.add(nameOf(count));
    return nameOf(count);
  }
}

const registries = shared<Registry>("registries");

/** One process can run several inline programs, and one test file several mocked stacks. */
export function currentRegistry(): Registry {
  if (isDeploying()) skipPromiseTraces();
  const { getEngine, getMonitor, getStackResource } = pulumi.runtime;
  const owner = (getEngine() && getStackResource()) ?? getMonitor() ?? registries;
  const registry = registries.get(owner) ?? new Registry();
  requireSameSharing(registry.sharingVersion);
  registries.set(owner, registry);
  return registry;
}
