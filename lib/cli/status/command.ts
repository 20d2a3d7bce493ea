/** `flink-hudi status`. */
import { connect } from "../../live/cluster";
import { EXIT } from "../exit";
import { deployedStack, type LiveOptions, unreachable } from "../live-stack";
import { statusOf } from "./status";
import { statusText } from "./text";

export async function status(project: string, options: LiveOptions): Promise<number> {
  const stack = await deployedStack(project, options);
  const found = await connect(options)
    .then((cluster) => statusOf(stack, cluster, Date.now()))
    .catch(unreachable("get and list on flinkdeployments, configmaps, pods, events, cronjobs and jobs"));
  console.log(options.format === "json" ? JSON.stringify(found, null, 2) : statusText(found));
  return found.problems.length > 0 ? EXIT.blocked : EXIT.passed;
}
