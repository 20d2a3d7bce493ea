/** What a platform's own rules are written against. Later releases may add fields, and remove none. */
import type { HudiTableContract, KafkaSourceContract, OtherTableContract } from "./contract";
import type { PodData } from "../../model/platform/pod-data";
import type { RuleLevel } from "../../model/platform/policy";
import type { Versions } from "../../model/versions/versions";

interface WorkloadContract<Kind extends string> {
  readonly kind: Kind;
  /** The component's name. */
  readonly name: string;
  /** The stack that declares it, as `<project>/<stack>`. */
  readonly stack: string;
  readonly deploymentName: string;
  readonly namespace: string;
  readonly suspended: boolean;
  readonly versions: Versions;
  readonly image: string;
  /** With the platform's settings. */
  readonly pod: PodData;
}

interface PodSize {
  readonly cpu: number;
  readonly memoryBytes: number;
}

export interface JobContract extends WorkloadContract<"FlinkSqlJob"> {
  /** As the team wrote it. */
  readonly sql: string;
  readonly mode: "streaming" | "batch";
  readonly sources: readonly KafkaSourceContract[];
  /** The table of each INSERT, with the job's derived options and the statement's hint. */
  readonly sinks: readonly HudiTableContract[];
  /** The rest of its sources and sinks. */
  readonly otherTables: readonly OtherTableContract[];
  readonly jars: readonly string[];
  readonly parallelism: number;
  readonly taskManager: PodSize & { readonly slots: number };
  readonly jobManager: PodSize & { readonly replicas: number };
  readonly checkpointIntervalMillis: number;
  /** The effective settings, those of `SET` statements included. */
  readonly flinkConfiguration: Readonly<Record<string, string>>;
}

export interface CronJobContract extends WorkloadContract<"CompactionCronJob"> {
  readonly tables: readonly HudiTableContract[];
  readonly schedule: string;
  readonly timeZone: string;
  readonly resources: PodSize;
  readonly engine: "flink" | "spark";
  readonly executors?: number;
}

export interface Violation {
  /** The values that were seen, and what goes wrong in production. */
  readonly message: string;
  /** What to change. */
  readonly fix: string;
}

/** Nothing, or anything falsy, when the rule holds. */
export type Violations = Violation | false | undefined | null | 0 | "" | readonly Violations[];

/** A pure function for each kind of thing that the rule judges. It may be called more than once. */
export interface PlatformRule {
  /** As `<group>/<name>`, in a group that the rule book does not have: `"acme/owner-label"`. */
  readonly id: string;
  /** `"locked"` and `"error"` block, and only an error can be waived. `"warn"` is logged. */
  readonly level: RuleLevel;
  /** Judges each Kafka source. */
  source?(source: KafkaSourceContract): Violations;
  /** Judges each Hudi table, and again as each INSERT has it, with its hint. */
  table?(table: HudiTableContract): Violations;
  /** Judges each job. */
  job?(job: JobContract): Violations;
  /** Judges each CronJob. */
  cronJob?(cronJob: CronJobContract): Violations;
}

/** A platform's own rules, as an npm module exports them. */
export interface RuleSet {
  /** The module's name, by which a team is told what to install. */
  readonly module: string;
  /** Raise it when a rule changes: a team that has a lower one is told to upgrade. Default: 1. */
  readonly revision?: number;
  /** Its rules, each with an id of its own. */
  readonly rules: readonly PlatformRule[];
}
