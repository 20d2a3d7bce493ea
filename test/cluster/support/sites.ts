/** A stack of programs/platforms. No job runs. */
import { join } from "node:path";
import { kubernetes, type PulumiResult, PulumiStack } from "../local";
import { succeeded } from "./lake";

export class Sites {
  private constructor(readonly stack: PulumiStack) {}

  static async create(name: string): Promise<Sites> {
    return new Sites(await PulumiStack.create(join(__dirname, "../programs/platforms"), { name }));
  }

  get reference(): string {
    return `organization/platforms/${this.stack.name}`;
  }

  preview(...sites: object[]): Promise<PulumiResult> {
    return succeeded(this.stack.name, this.having(sites).preview());
  }

  up(...sites: object[]): Promise<PulumiResult> {
    return succeeded(this.stack.name, this.having(sites).up("--skip-preview"));
  }

  destroy(): Promise<PulumiResult> {
    return succeeded(this.stack.name, this.stack.destroy("--skip-preview"));
  }

  private having(sites: object[]): PulumiStack {
    this.stack.setConfig({ sites: JSON.stringify(sites) });
    return this.stack;
  }
}

/** Whether the object is there, and is not being deleted. */
export async function stands(kind: kubernetes.Kind, namespace: string, name: string): Promise<boolean> {
  const found = await kubernetes.get(kind, namespace, name);
  return found !== undefined && found.metadata.deletionTimestamp === undefined;
}
