/** The arguments of the components that a HudiDatabase declares. */
import type { DatabaseSettings } from "../../model/database/arguments";
import { POSITION_COLUMN, type Replica, RESCUED_COLUMN } from "../../model/database/replica";
import { LOG_POSITION, RESCUED } from "../../model/kafka/bad-records";
import { quoteName } from "../../syntax/quote";
import { isPlainObject, unlessEmpty, valueAt, withoutUndefined } from "../../util/plain";

type Arguments = Readonly<Record<string, unknown>>;

/** The later layer wins. Objects are merged key by key, and waivers add up. */
export function layered(...layers: readonly Arguments[]): Arguments {
  const result: Record<string, unknown> = {};
  for (const [key, value] of layers
    .flatMap((layer) => Object.entries(layer))
    .filter(([, each]) => each !== undefined)) {
    const under = result[key];
    if (key === "waivers" && Array.isArray(under) && Array.isArray(value)) result[key] = under.concat(value);
    else result[key] = isPlainObject(under) && isPlainObject(value) ? layered(under, value) : value;
  }
  return result;
}

export function sourceName({ name }: Replica): string {
  return `${name}__changes`;
}

/** Records a second for each table, so that one table's snapshot does not hold up the checkpoints of all. */
const RATE_LIMIT = 10_000;

export function sourceArguments(name: string, replica: Replica, settings: DatabaseSettings): Arguments {
  const { bootstrapServers, security, schemaRegistry, keepsNulls } = settings;
  const { columns, topics, settings: own } = replica;
  const forms = columns.flatMap(({ field, form }) => (form ? [[field, form] as const] : []));
  // With no schema in the record, a source doubts a count of microseconds that is near 1970.
  const micros = columns
    .filter(({ type }) => /^(ARRAY<)?TIMESTAMP\(6\)/.test(type))
    .map(({ field }) => [field, "us"] as const);
  const defaulted = columns.filter(({ isDefaulted, isKey }) => isDefaulted && !isKey && !keepsNulls);
  const generated = {
    tableName: sourceName(replica),
    // Debezium makes a topic at its table's first row. Flink fails on a named topic that is missing, and waits for a pattern's.
    topicPattern: topics.map((topic) => topic.replaceAll(".", "\\.")).join("|"),
    groupId: `flink-hudi.${settings.topicPrefix}.${name}.${replica.name}`,
    format: schemaRegistry === undefined ? "debezium-json" : "debezium-avro-confluent",
    startFrom: "earliest",
    rateLimit: RATE_LIMIT,
    columns: [
      { name: POSITION_COLUMN, type: "STRING", metadata: LOG_POSITION, virtual: true },
      { name: RESCUED_COLUMN, type: "STRING", metadata: RESCUED, virtual: true },
      ...columns.map(({ field, type, isKey }) => ({ name: field, type: isKey ? `${type} NOT NULL` : type })),
    ],
    primaryKey: replica.key.map(({ field }) => field),
    decoding: {
      decimals: schemaRegistry === undefined ? "base64" : undefined,
      epochUnit: unlessEmpty(Object.fromEntries(micros)),
      numbers: unlessEmpty(Object.fromEntries(forms)),
      omit: unlessEmpty([...own.omit, ...own.omitAbsent]),
    },
    facts: defaulted.length > 0 ? { defaultedColumns: defaulted.map(({ field }) => field) } : undefined,
  };
  return { ...layered(generated, settings.source, own.source), bootstrapServers, security, schemaRegistry };
}

export function sinkArguments(database: string, replica: Replica, settings: DatabaseSettings): Arguments {
  const { buckets, sink } = replica.settings;
  const generated = {
    tableName: replica.name,
    database,
    comment: replica.comment,
    // Only the key is NOT NULL, so that any other column can be dropped.
    columns: [
      { name: POSITION_COLUMN, type: "STRING NOT NULL" },
      { name: RESCUED_COLUMN, type: "STRING" },
      ...replica.columns.map(({ name, type, isKey, comment }) => ({
        name,
        type: isKey ? `${type} NOT NULL` : type,
        comment,
      })),
    ],
    columnsByName: true,
    primaryKey: replica.key.map(({ name }) => name),
    precombineField: POSITION_COLUMN,
    partitionBy: replica.partitionBy,
    index: buckets === undefined ? undefined : { type: "bucket", buckets },
    // A writer of log files merges nothing, and each table's would set aside 100 MB for it.
    options: { "write.merge.max_memory": 8 },
  };
  return { ...layered(generated, settings.sink, sink), platform: settings.platform };
}

function insertOf(replica: Replica): string {
  const fields = [POSITION_COLUMN, RESCUED_COLUMN, ...replica.columns.map(({ field }) => field)];
  return `INSERT INTO ${quoteName(replica.name)}\nSELECT ${fields.map(quoteName).join(", ")}\nFROM ${quoteName(sourceName(replica))};\n`;
}

/** From this many tables, a job's pods get more than a small job's. */
const MANY = 10;

const RECORDS_A_CORE = 5000;
const MOST_CORES = 8;

/** One slot runs all the tables' tasks, on as many cores as the rate limits that the user states add up to. */
function coresFor(replicas: readonly Replica[], settings: DatabaseSettings): number {
  const traffic = replicas
    .map((replica) => layered(settings.source, replica.settings.source).rateLimit)
    .reduce<number>((sum, limit) => sum + (typeof limit === "number" && limit > 0 ? limit : 0), 0);
  const least = replicas.length >= MANY ? 2 : 1;
  return Math.max(least, Math.min(MOST_CORES, replicas.length, Math.ceil(traffic / RECORDS_A_CORE)));
}

/** @param isSmall Whether the platform is for development. */
export function jobArguments(
  job: string,
  replicas: readonly Replica[],
  settings: DatabaseSettings,
  isSmall: boolean,
): Arguments {
  const isLarge = replicas.length >= MANY;
  const stated = layered(settings.job, Object.hasOwn(settings.jobs, job) ? settings.jobs[job]! : {});
  const sizes = [["parallelism"], ["taskManager", "cpu"], ["taskManager", "slots"]];
  const isSized = isSmall || sizes.some((path) => valueAt(stated, path) !== undefined);
  const generated = {
    sql: replicas.map(insertOf).join("\n"),
    taskManager: isSized ? undefined : { cpu: coresFor(replicas, settings), slots: 1 },
    jobManager: isLarge ? { memory: "3 GiB" } : undefined,
    flinkConfiguration: withoutUndefined<string | number>({
      // Restarted table by table, one lost pod would count as many failures. Hudi's state index also fails if one table's
      // task opens while another's closes.
      "jobmanager.execution.failover-strategy": "full",
      // A TaskManager that starts a hundred tasks is slow to answer.
      "pekko.ask.timeout": "1 min",
      // The heap grows with the tables, and Flink's shares of the pod would grow with it, unused.
      "taskmanager.memory.managed.fraction": isLarge ? 0.2 : undefined,
      "taskmanager.memory.network.max": isLarge ? "256 mb" : undefined,
    }),
  };
  return { ...layered(generated, stated), platform: settings.platform };
}
