import * as pulumi from "@pulumi/pulumi";
import { keepsState, repeatsDecision, stateOutcomes } from "../../formats/state/change";
import { jobProposal } from "../../formats/state/propose";
import type { JobRecord } from "../../formats/state/records";
import type { Job } from "../../model/workloads/job";
import type { Declaration } from "../lifecycle/declaration";

/** Says in the preview what an edit that has passed the rules does to each operator's state. */
export function tellOutcomes({ model, resource }: Declaration<Job>, before: JobRecord | undefined): void {
  if (!before?.operators || (before.fingerprint === model.fingerprint && !model.restore?.drop)) return;
  const job = jobProposal(model, model);
  const change = { before, after: job.record, job };
  if (!keepsState(change) || repeatsDecision(change)) return;
  const lines = stateOutcomes(change).map(({ operator, outcome, reason }) =>
    `  ${operator}: ${outcome}. ${reason}`.trimEnd(),
  );
  void pulumi.log.info(["The state of each operator after this edit:", ...lines].join("\n"), resource);
}
