import * as pulumi from "@pulumi/pulumi";
import { RECORD_FORMAT } from "../../formats/state/records";
import { UserError } from "../errors";
import { isDeploying } from "../lifecycle/reporting";

interface Stored<Record> {
  readonly formatVersion?: number;
  readonly record?: Record;
}

/**
 * Keeps one record in the stack's state, as the outputs of a component with no parent and no inputs. Pulumi keeps a
 * component's outputs until new ones are registered. So every guard can be read before any is written, and a refused
 * update leaves all records as they were.
 *
 * Pulumi's update hooks cannot do this job. It saves each component's inputs as soon as that component's hook passes,
 * so after a refused update some would be saved, and undoing the edit would look like another change.
 */
export class Guard<Record> extends pulumi.ComponentResource {
  /** Undefined on a first deployment, and where there is no state: in a render, or under mocks. */
  readonly before: Promise<Record | undefined>;

  constructor(kind: "TableGuard" | "WriterGuard" | "JobGuard" | "ClaimGuard", name: string) {
    super(`flink-hudi:index:${kind}`, name, {});
    this.before = isDeploying() ? this.read(name) : Promise.resolve(undefined);
  }

  /** Until this is called, the old record stands. */
  save(record: Record): void {
    this.registerOutputs({ formatVersion: RECORD_FORMAT, record });
  }

  /** Never returns, because Pulumi would then register empty outputs, and so erase the record. */
  protected override initialize(): Promise<never> {
    return new Promise(() => undefined);
  }

  private async read(name: string): Promise<Record | undefined> {
    const answer = (await pulumi.runtime.invoke("pulumi:pulumi:getResource", { urn: this.urn })) as {
      state?: Stored<Record>;
    };
    const { formatVersion = RECORD_FORMAT, record } = answer.state ?? {};
    if (formatVersion <= RECORD_FORMAT) return record;
    throw new UserError(
      "Error",
      `A newer pulumi-flink-hudi deployed ${name} (record format ${formatVersion}). Upgrade the package.`,
    );
  }
}
