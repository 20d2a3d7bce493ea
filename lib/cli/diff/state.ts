/** What `diff` can tell of a job's state beyond the change rules, since it also has the earlier spec. */
import { type JobChange, keepsState } from "../../formats/state/change";
import { FLINK } from "../../model/options/flink-keys";
import { KAFKA } from "../../model/kafka/keys";
import { FLINK_DEFAULT, highestOf } from "../../model/workloads/max-parallelism";
import { read } from "../../model/options/options";
import type { JobRecord, StateRecord } from "../../formats/state/records";
import { BROKER_CHECK } from "../../rules/change/kafka-brokers";
import { unlimitedName } from "../../sql/emit/declarations";
import type { RenderIndex } from "../../formats/render/index-file";
import type { Ground } from "./comparison";
import type { OptionChange } from "./report";
import { workloadSettings } from "./settings";
import { deploymentIn, type Snapshot } from "./snapshot";

function stateOf(record: JobRecord, before: Snapshot, index: RenderIndex): StateRecord | undefined {
  const spec = deploymentIn(before, record)?.spec;
  const now = index.jobs.find((job) => job.proposal.record.deployment === record.deployment)?.proposal.record;
  if (!spec || !now?.state) return undefined;
  const entries = workloadSettings(spec).settings.map(({ key, value }): [string, string] => [key, value]);
  const settings = Object.fromEntries(entries);
  return {
    parallelism: highestOf(Number(settings["job.parallelism"]), entries),
    maxParallelism: read(settings, FLINK.maxParallelism),
    ttl: read(settings, FLINK.stateTtl) ?? 0,
    keepers: now.fingerprint === record.fingerprint ? now.state.keepers : [],
  };
}

/** Fills in what the records of release 0.1.0 lack about a job's state, from the job's FlinkDeployment. */
export function withStates(before: Snapshot, index: RenderIndex): Snapshot {
  const states = new Map(
    [...before.jobs.values()].map((job) => [job.deployment, job.state ?? stateOf(job, before, index)]),
  );
  const complete = (record: JobRecord): JobRecord => ({
    ...record,
    state: record.state ?? states.get(record.deployment),
  });
  return {
    ...before,
    jobs: new Map([...before.jobs].map(([guard, record]) => [guard, complete(record)])),
    writers: new Map([...before.writers].map(([guard, records]) => [guard, records.map(complete)])),
  };
}

/** Two renders do not show the max parallelism of the running job's state. If the job states none, it is guessed. */
export function guessedMaxParallelism(change: JobChange): Ground {
  const [was, is] = [change.before.state, change.after.state];
  if (!was || !is || !keepsState(change) || is.parallelism <= Math.max(was.parallelism, FLINK_DEFAULT)) return false;
  return [
    "state-at-risk",
    `A parallelism of ${is.parallelism} fits state that this release began, but maybe not older state, which can have a max parallelism of ${FLINK_DEFAULT}. A render cannot tell which the job has: compare with an export, or see pulumi preview.`,
  ];
}

export function brokerGround(change: JobChange, options: readonly OptionChange[]): Ground {
  const sources = change.after.sources.flatMap((source) => [source.tableName, unlimitedName(source)]);
  const moves = options.some(
    ({ table = "", key }) => key === KAFKA.bootstrapServers.spellings[0] && sources.includes(table),
  );
  if (!moves || !keepsState(change)) return false;
  if (change.before.state) return ["restart-from-savepoint", `Its brokers change. ${BROKER_CHECK}`];
  return [
    "state-at-risk",
    "Its brokers change, and its state is from a release that did not store Kafka's ids, so another cluster would get the old offsets. Deploy the upgrade of the package first.",
  ];
}

export function gapGround(options: readonly OptionChange[]): Ground {
  const accepts = options.some(({ key, after }) => key.startsWith("runner.acceptGaps") && after !== undefined);
  return accepts && ["state-at-risk", "Its acceptGaps lets it go on although rows are missing, or may be repeated."];
}
