import type { HealthLimits } from "./health";
import type { Declared } from "../arguments/declared";
import type { Definitions } from "../script/definitions";
import { FLINK } from "../options/flink-keys";
import type { HudiTable } from "../hudi/table";
import type { KafkaTable } from "../kafka/source";
import { type Options, read } from "../options/options";
import type { OtherTable } from "../tables/other-table";
import type { RepairName } from "./repairs";
import type { Restore } from "./restore";
import { DEFAULT_CHECKPOINT_INTERVAL } from "../hudi/retention";
import type { Script } from "../script/script";
import type { Statement } from "../../syntax/tree";
import type { TableDefinition } from "../tables/table";
import { GIB, MIB } from "../options/units";
import type { Workload } from "./workload";

export interface Resources {
  readonly cpu: number;
  /** Bytes, in whole MiB. */
  readonly memory: number;
}

/** What every pod keeps on its node's disk: its fetched jars and its logs. */
export const DISK_FOR_JARS = GIB;

/** With room for what each slot or thread spills, or keeps in RocksDB. */
export function diskFor(stated: number | undefined, threads: number): number {
  return wholeMib(stated ?? DISK_FOR_JARS + threads * GIB);
}

/** One INSERT into a Hudi table. */
export interface Write {
  /** The table as its component declares it. */
  readonly declared: HudiTable;
  /** The table as this INSERT writes it: with the job's derived options, and the statement's hint over them. */
  readonly table: HudiTable;
  readonly statement: Statement;
}

export interface Predecessor {
  readonly id: string;
  /** The ids of the Hudi tables that it writes. */
  readonly tables: readonly string[];
  /** The paths of the Hudi tables that it reads. */
  readonly copies: readonly string[];
}

export interface Repair extends RepairName {
  /** The batch job that reads its rows. */
  readonly reader: Job;
}

export interface Job extends Declared<"FlinkSqlJob">, Workload {
  /**
   * True for a `.sql` file given to `flink-hudi check`, which has no deployment. `configuration` then has only its
   * `SET` statements. The workload's fields, `parallelism` and the pods' sizes are stand-ins unless the file sets them,
   * and an unset size is 0.
   */
  readonly scripted: boolean;
  /** Every table that its SQL can name, of any connector: the components', then those that it creates. */
  readonly tables: readonly TableDefinition[];
  /** What each name in its SQL means: see `lookUp`. */
  readonly definitions: Definitions;
  readonly sources: readonly KafkaTable[];
  /** Each source as a query reads it through an `OPTIONS` hint. */
  readonly hintedSources: readonly KafkaTable[];
  /** The sinks as the job's DDL declares them. */
  readonly sinks: readonly HudiTable[];
  readonly writes: readonly Write[];
  /** The other components among its sources and sinks. */
  readonly others: readonly OtherTable[];
  /** Maven coordinates. */
  readonly jars: readonly string[];
  /** Whether a component's job is a batch job. For a script, the setting `execution.runtime-mode` says so. */
  readonly batch: boolean;
  /** The batch jobs that have ended when it starts, and those that they follow. */
  readonly after: readonly Predecessor[];
  readonly limits?: HealthLimits;
  readonly audit?: { readonly schedule: string; readonly timeZone: string };
  readonly repairs?: readonly Repair[];
  /** Set for the batch job that reads a repair's rows. It writes no table, though its INSERT names one. */
  readonly stages?: RepairName;
  readonly script: Script;
  /** The file that a component's SQL is in. */
  readonly sqlFile?: string;
  readonly parallelism: number;
  readonly taskManager: Resources & { readonly slots: number; readonly disk: number };
  readonly jobManager: Resources & { readonly replicas: number };
  /** The effective Flink configuration: raw keys and `SET` statements are laid over the generated ones. */
  readonly configuration: Options;
  /** The raw `flinkConfiguration`, in the spellings that were written. */
  readonly statedConfiguration: Options;
  readonly expectedCheckpointDuration?: number;
  readonly waitForRunning: boolean;
  readonly fingerprint: string;
  /** The argument as given. It applies only if it names the current fingerprint: see `activeRestore`. */
  readonly restore?: Restore;
  readonly restartNonce?: number;
  readonly existing: boolean;
}

export function wholeMib(bytes: number): number {
  return Math.ceil(bytes / MIB) * MIB;
}

/** How often the job commits to Hudi. Without checkpoints it never does, which `job/checkpointing` reports. */
export function commitIntervalOf(job: Pick<Job, "configuration">): number {
  return read(job.configuration, FLINK.checkpointInterval) || DEFAULT_CHECKPOINT_INTERVAL;
}

/** Every table of the job that a component declares. */
export function componentsOf({ sources, sinks, others }: Job): (KafkaTable | HudiTable | OtherTable)[] {
  return [...sources, ...sinks, ...others];
}

/** The batch jobs that are deployed beside it. */
export function readersOf({ repairs = [] }: Pick<Job, "repairs">): Job[] {
  return repairs.map(({ reader }) => reader);
}

/** Whether one of the two jobs starts only when the other has ended. */
export function takeTurns(one: Job, other: Job): boolean {
  return one.after.some(({ id }) => id === other.id) || other.after.some(({ id }) => id === one.id);
}

/** The job's `restore`, if it was stated for the job as it now is. */
export function activeRestore({ restore, fingerprint }: Job): Restore | undefined {
  return restore?.for === fingerprint ? restore : undefined;
}

/** Undefined for a script that leaves it to its deployment. */
export function knownCommitInterval(job: Job): number | undefined {
  return job.scripted ? read(job.configuration, FLINK.checkpointInterval) || undefined : commitIntervalOf(job);
}

export function parallelismIn(configuration: Options): number | undefined {
  return positive(read(configuration, FLINK.tableParallelism)) ?? read(configuration, FLINK.parallelism);
}

/** Undefined for a script that leaves it to its deployment. */
export function knownParallelism(job: Job): number | undefined {
  return job.scripted ? parallelismIn(job.configuration) : job.parallelism;
}

function positive(value: number | undefined): number | undefined {
  return value !== undefined && value > 0 ? value : undefined;
}
