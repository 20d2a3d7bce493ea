/**
 * The process in which `render` runs a program: Pulumi's own runner, and a note of each stack output that is read.
 * The SDK picks those out of a whole stack's outputs by itself, so the monitor never learns their names.
 */
import { appendFileSync } from "node:fs";
import { createRequire } from "node:module";
import type * as Pulumi from "@pulumi/pulumi";
import { RECORDS_VARIABLE, type RenderRecord } from "../../formats/render/records";

const runner = process.argv.splice(2, 1)[0]!;
const load = createRequire(runner);
// This puts its flags where the SDK reads them as it loads, and starts the program in a later turn.
load(runner);
const pulumi = load("../..") as typeof Pulumi;

for (const method of ["getOutput", "requireOutput"] as const) {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with its own this, below
  const read = pulumi.StackReference.prototype[method];
  pulumi.StackReference.prototype[method] = function (this: Pulumi.StackReference, name) {
    pulumi.all([this.name, name]).apply(([stack, output]) => {
      const record: RenderRecord = { type: "output", stack, output };
      appendFileSync(process.env[RECORDS_VARIABLE]!, `${JSON.stringify(record)}\n`);
    });
    return read.call(this, name);
  };
}
