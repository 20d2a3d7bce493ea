/** A job that a test edits between its runs, asking the preview each time. */
import { stateOutcomes } from "../../../../lib/formats/state/change";
import { jobProposal } from "../../../../lib/formats/state/propose";
import { compareJobProposal } from "../../../../lib/rules/engine/compare";
import { blocks } from "../../../../lib/rules/engine/finding";
import { Run } from "../../gaps/support/run";
import type { Spec } from "../../support/lake";

export const ORDERS = { id: "INT NOT NULL", customer: "INT NOT NULL", amount: "INT", v: "INT NOT NULL" };
export const CUSTOMERS = { id: "INT NOT NULL", name: "STRING", v: "INT NOT NULL" };
export const KEYED = { id: "INT NOT NULL", v: "BIGINT NOT NULL" };
export const JOB = { stateTtl: "30 d" };

export class Edited extends Run {
  private record;

  /** Sends the records, runs the job until it has them, and suspends it. */
  async with(records: Record<string, unknown[]>, options = {}): Promise<void> {
    await this.deploy(options);
    await this.take(records);
    await this.suspend();
  }

  async deploy(options = {}): Promise<void> {
    this.record = (await this.proposal()).record;
    await this.begin(options);
  }

  /** Each source's records are committed before the next one's are sent. */
  async take(records: Record<string, unknown[]>): Promise<void> {
    let count = 0;
    for (const [source, messages] of Object.entries(records)) {
      await this.send(source, messages);
      await this.catchUp((count += messages.length));
    }
  }

  /** Gives each operator's outcome, and the messages with which the preview refuses the edit. */
  async change(edit: Partial<Spec>) {
    this.spec = { ...this.spec, ...edit };
    const job = await this.proposal();
    const findings = compareJobProposal(job, this.record).map(({ finding }) => finding);
    const outcomes = stateOutcomes({ before: this.record, after: job.record, job });
    return {
      state: Object.fromEntries(outcomes.map(({ operator, outcome }) => [operator, outcome])),
      refusals: findings.filter(blocks).map(({ message }) => message),
    };
  }

  /** An edit that the preview passes as it is. */
  async safely(edit: Partial<Spec>) {
    const { state, refusals } = await this.change(edit);
    expect(refusals).toEqual([]);
    return state;
  }

  async dropping(drop: string[]) {
    const { fingerprint } = await this.model();
    return this.safely({ job: { ...this.spec.job, restore: { for: fingerprint, from: "last-savepoint", drop } } });
  }

  /** A table's rows, as lists of these columns. */
  async values(table: string, ...columns: string[]) {
    return (await this.rows(table)).map((row) => columns.map((column) => row[column]));
  }

  /** As Flink's SQL client would get it, with the NOT NULLs of the declaration. */
  protected override plainly(statement: string): string {
    return super.plainly(statement).replace(/^( {2}`(id|customer|v)` INT)(,?)$/gm, "$1 NOT NULL$3");
  }

  private async proposal() {
    const model = await this.model();
    return jobProposal(model, model);
  }
}

export const order = (id: number, customer: number, amount: number, more = {}) => ({
  id,
  customer,
  amount,
  v: 1,
  ...more,
});

export const LATEST = `SELECT * FROM (
  SELECT *, ROW_NUMBER() OVER (PARTITION BY id ORDER BY v DESC) AS place FROM customers) WHERE place = 1`;
