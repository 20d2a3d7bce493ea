import { annotationsOf } from "./annotations";
import { hinted, optionsOf } from "./created-table";
import { type Definitions, runs, settingsAt, tablesOf } from "./definitions";
import { FLINK } from "../options/flink-keys";
import type { HudiTable } from "../hudi/table";
import { type Job, parallelismIn } from "../workloads/job";
import { type KafkaTable, overlayKafkaOptions } from "../kafka/source";
import { key, NUMBER, type Options, read } from "../options/options";
import { deepFreeze } from "../../util/plain";
import { platformModel, platformSchema } from "../platform/platform";
import type { Script } from "./script";
import { isHudi, isKafka, overlayHudiOptions, scriptTable } from "./script-table";
import type { TableDefinition } from "../tables/table";
import { readsOf, templatesOf, type Use, writesOf } from "./table-uses";
import { placeholder } from "../arguments/unknown";
import type { Versions } from "../versions/versions";
import type { Workload } from "../workloads/workload";
import { readDefinitions } from "./read-definitions";
import { flinkSetting } from "../versions/engine-keys";

export const TASK_MANAGER_CORES = key(
  NUMBER,
  "kubernetes.taskmanager.cpu.amount",
  "kubernetes.taskmanager.cpu",
  "yarn.containers.vcores",
  "taskmanager.cpu.cores",
);

/** `INSERT OVERWRITE` sets Hudi's operation, as a hint would. */
function withOverwrite(use: Use): Use {
  const { statement, at, hint } = use;
  if (statement.kind !== "insert" || !statement.overwrite) return use;
  const operation = { kind: "option", key: "write.operation", value: "insert_overwrite", start: at, end: at } as const;
  return { ...use, hint: [...hint, operation] };
}

/** Stands in for the deployment that a script does not show. */
function unknownWorkload(file: string, versions: Versions): Workload {
  const [stateUri, warehouseUri] = [placeholder("stateUri"), placeholder("warehouseUri")];
  const settings = platformSchema.parse({ versions, namespace: "default", stateUri, warehouseUri });
  const platform = platformModel({ id: "platform", name: "platform" }, settings);
  const { namespace, imagePullSecrets, maven, pod } = platform;
  const image = placeholder("image");
  return {
    platform,
    objectName: file,
    namespace,
    suspended: false,
    acceptGaps: [],
    versions,
    image,
    imagePullSecrets,
    maven,
    pod,
  };
}

/** A `SET` applies to the statements after it, so those below the last pipeline change nothing. */
function configurationOf(script: Script, definitions: Definitions): Options {
  return settingsAt(definitions, script.syntax.filter(runs).at(-1)?.start ?? Infinity);
}

function isMeantForReader({ options }: KafkaTable): boolean {
  return Object.keys(options).some((key) => key.startsWith("scan.") || key === "topic-pattern");
}

export interface CheckedScript {
  readonly job: Job;
  /**
   * What the rules on tables and sources judge: each Hudi table and each Kafka source as a statement uses it, since a
   * hint may supply what the DDL lacks, and those that no statement uses as they are declared.
   */
  readonly judged: readonly (HudiTable | KafkaTable)[];
}

/**
 * A `.sql` file as one job. Its tables and settings have the engines' defaults, not this library's.
 *
 * @param ownFrom Where its own text starts. The tables before that are shared, and count only if it uses them.
 */
export function checkedScript(file: string, script: Script, versions: Versions, ownFrom = 0): CheckedScript {
  // What a table is depends on how it is used, which takes the names to be resolved first.
  const names = readDefinitions(script, { versions });
  const creators = (uses: readonly Use[]): Set<unknown> => new Set(uses.map(({ table }) => table.origin!.statement));
  const [reading, writing] = [creators(readsOf(script, names)), creators(writesOf(script, names))];
  const asStated = new Map<TableDefinition, TableDefinition>();
  const complete = (table: TableDefinition): TableDefinition => {
    const { statement } = table.origin!;
    const model = scriptTable(table, { file, versions, read: reading.has(statement), written: writing.has(statement) });
    asStated.set(model, table);
    return model;
  };
  const definitions = readDefinitions(script, { versions, complete });

  const asUsed = <T extends HudiTable | KafkaTable>(table: T, { hint, at }: Use, written: boolean): T => {
    if (hint.length === 0) return table;
    const stated = asStated.get(table)!;
    // A hint wins under any spelling.
    const layers = [stated.options, optionsOf(hint)];
    const options = isHudi(table) ? overlayHudiOptions(versions, ...layers) : overlayKafkaOptions(...layers);
    const model = scriptTable({ ...hinted(stated, hint), options }, { file, versions, read: !written, written });
    return { ...(model as T), id: `${table.id}:${at}` };
  };
  const [reads, written] = [readsOf(script, definitions), writesOf(script, definitions)];
  const writes = written.flatMap((use) =>
    isHudi(use.table)
      ? [{ declared: use.table, table: asUsed(use.table, withOverwrite(use), true), statement: use.statement }]
      : [],
  );
  const writtenTables = new Set(written.map(({ table }) => table));
  const asRead = reads.flatMap((use): (HudiTable | KafkaTable)[] => {
    const { table, hint } = use;
    const judgedAsWritten = hint.length === 0 && writtenTables.has(table);
    return isKafka(table) || (isHudi(table) && !judgedAsWritten) ? [asUsed(table, use, false)] : [];
  });

  const passedOver = new Set([...templatesOf(script, definitions), ...writtenTables, ...reads.map((use) => use.table)]);
  const tables = tablesOf(definitions, script).filter(
    (table) => table.origin!.statement.start >= ownFrom || passedOver.has(table),
  );
  const unused = tables.flatMap((table): (HudiTable | KafkaTable)[] =>
    !passedOver.has(table) && (isHudi(table) || (isKafka(table) && isMeantForReader(table))) ? [table] : [],
  );

  const configuration = configurationOf(script, definitions);
  const job: Job = {
    ...unknownWorkload(file, versions),
    id: `script:${file}`,
    name: file,
    kind: "FlinkSqlJob",
    file,
    waivers: [],
    scripted: true,
    tables,
    definitions,
    sources: [...new Set(reads.map(({ table }) => table).filter(isKafka))],
    hintedSources: [],
    others: [],
    jars: [],
    after: [],
    batch: false,
    sinks: [...new Set(writes.map(({ declared }) => declared))],
    writes,
    script,
    parallelism: parallelismIn(configuration) ?? flinkSetting({ configuration, versions }, FLINK.parallelism),
    taskManager: {
      cpu: read(configuration, TASK_MANAGER_CORES) ?? 0,
      slots: flinkSetting({ configuration, versions }, FLINK.slots),
      memory: read(configuration, FLINK.tmProcessSize) ?? 0,
      disk: 0,
    },
    jobManager: { cpu: 0, replicas: 1, memory: read(configuration, FLINK.jmProcessSize) ?? 0 },
    configuration,
    statedConfiguration: {},
    expectedCheckpointDuration: annotationsOf(script).jobFacts.checkpointDuration,
    waitForRunning: false,
    fingerprint: "",
    existing: false,
  };
  return deepFreeze({ job, judged: [...new Set([...writes.map(({ table }) => table), ...asRead, ...unused])] });
}
