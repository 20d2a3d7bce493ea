/**
 * Reads what the last deployment stored for a component, so that its children can be given aliases to their old names.
 */
import * as pulumi from "@pulumi/pulumi";
import { subjectOf } from "../../model/arguments/declared";
import type { Declaration } from "./declaration";
import { UserError } from "../errors";
import { currentRegistry } from "./registry";
import { shared } from "./shared";
import { isDeploying } from "./reporting";

/** The outputs that a component last registered. The engine has them until it registers new ones. */
export async function lastOutputs<Outputs>(component: pulumi.Resource): Promise<Partial<Outputs>> {
  if (!isDeploying()) return {};
  const answer = (await pulumi.runtime.invoke("pulumi:pulumi:getResource", { urn: component.urn })) as {
    state?: Outputs;
  };
  return answer.state ?? {};
}

export function urnOf(resource: pulumi.Resource): Promise<string> {
  return pulumi.runtime.serializeProperty("flink-hudi", resource.urn) as Promise<string>;
}

/**
 * Whether the last deployment had this workload. A CronJob has no guard, so the guards of its tables' writers are
 * asked.
 */
async function isRemembered({ model, stack }: Declaration): Promise<boolean> {
  const writes = model.kind === "CompactionCronJob" ? model.tables.flatMap((table) => stack.writesTo(table)) : [];
  const jobs = model.kind === "FlinkSqlJob" ? [model] : writes.map(({ job }) => job);
  return (await Promise.all(jobs.map((job) => currentRegistry().guards.remembers(job)))).includes(true);
}

/** Whether the guards remember this workload among those of the same name. Undefined if they remember none. */
async function byGuards(workload: Declaration, namesakes: readonly Declaration[]): Promise<boolean | undefined> {
  const remembered = await Promise.all(namesakes.map(isRemembered));
  return remembered.includes(true) ? remembered[namesakes.indexOf(workload)] : undefined;
}

interface Names {
  readonly declared: Map<string, Declaration[]>;
  readonly heirs: Map<string, { subject: string; proven: boolean }>;
}

const stacks = shared<Names>("short-names");

/**
 * Release 0.1.0 named a Pulumi resource by the object's Kubernetes name alone, which workloads in several namespaces
 * may now share. Only the workload that deployed it may alias that resource: any other would make Pulumi replace it.
 */
export class ShortName {
  private readonly names: Names;
  private readonly key: string;

  constructor(
    private readonly declaration: Declaration,
    private readonly name: string,
  ) {
    this.names = stacks.get(declaration.stack) ?? { declared: new Map(), heirs: new Map() };
    stacks.set(declaration.stack, this.names);
    this.key = `${declaration.model.kind} ${name}`;
    this.names.declared.set(this.key, [...(this.names.declared.get(this.key) ?? []), declaration]);
  }

  /**
   * Whether the resource of that name, if the state has one, is this component's.
   *
   * @param known Whether the component is known to have deployed such an object. Undefined leaves it to the guards.
   */
  async inherit(known: boolean | undefined): Promise<boolean> {
    const { model, resource, run } = this.declaration;
    await run.settled;
    const namesakes = this.names.declared.get(this.key)!;
    const deployed = known ?? (await byGuards(this.declaration, namesakes));
    if (deployed === false && namesakes.length > 1) return false;
    // Resources have the same URN if their names and their ancestors' types agree, whatever the ancestors are named.
    const key = `${(await urnOf(resource!)).split("::")[2]} ${this.name}`;
    const heir = this.names.heirs.get(key);
    if (deployed && heir?.proven === false) {
      throw new UserError(
        "Error",
        `${heir.subject} is declared before an await, and would take over "${this.name}" from ${subjectOf(model)}, which an earlier release deployed. Deploy once without it, or declare it after that one.`,
      );
    }
    if (!heir) this.names.heirs.set(key, { subject: subjectOf(model), proven: deployed === true });
    return !heir;
  }
}
