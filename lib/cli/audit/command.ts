/** `flink-hudi audit`. */
import { differencesIn } from "../../formats/audit-report";
import { connect } from "../../live/cluster";
import { didYouMean } from "../../util/suggest";
import { CommandError, EXIT } from "../exit";
import { deployedStack, type LiveOptions, unreachable } from "../live-stack";
import { runAudit } from "./run";
import { auditText } from "./text";

export interface AuditOptions extends LiveOptions {
  readonly job: string;
  readonly all: boolean;
}

export async function audit(project: string, options: AuditOptions): Promise<number> {
  const { jobs } = await deployedStack(project, options);
  if (!Object.hasOwn(jobs, options.job)) {
    const names = Object.keys(jobs);
    const known = `Its jobs are: ${names.join(", ") || "none"}.${didYouMean(options.job, names)}`;
    throw new CommandError(`The stack has no job "${options.job}". ${known}`);
  }
  const { namespace, name } = jobs[options.job]!.deployment.metadata;
  const show = (status: string): void => console.error(status);
  const report = await connect(options)
    .then((cluster) => runAudit(cluster, { namespace: namespace!, name: name!, all: options.all, show }))
    .catch(unreachable("get, create and delete on flinkdeployments, and get and list on configmaps, pods and events"));
  if (report.error !== undefined) throw new CommandError(`The audit could not compare. ${report.error}`);
  console.log(options.format === "json" ? JSON.stringify(report, null, 2) : auditText(report));
  return differencesIn(report).length > 0 ? EXIT.blocked : EXIT.passed;
}
