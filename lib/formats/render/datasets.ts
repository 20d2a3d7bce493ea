import { shortHash } from "../../util/hash";
import { HUDI } from "../../model/hudi/keys";
import { isHudiSource } from "../../model/hudi/source";
import type { Job } from "../../model/workloads/job";
import { KAFKA } from "../../model/kafka/keys";
import { read } from "../../model/options/options";
import { analyse, type NamedTable } from "../../sql/analysis";

/** Something that jobs read or write. */
export interface Dataset {
  readonly connector: string;
  readonly name: string;
  /** Tells it from the connector's others: a topic, a path, or a hash. */
  readonly place: string;
  /** Set where `place` is a pattern of topics. */
  readonly pattern?: boolean;
}

/** The options by which the usual connectors say where a table is. */
const PLACE_KEYS = ["url", "path", "hosts", "hostname", "database-name", "table-name", "index"];

function datasetsOf({ name, table }: NamedTable, job: Job): Dataset[] {
  if (!table) return [{ connector: "catalog", name, place: name }];
  const { options } = table;
  const connector = options.connector ?? "catalog";
  if (connector === "hudi") return [{ connector, name, place: read(options, HUDI.path) ?? name }];
  if (connector.endsWith("kafka")) {
    const pattern = read(options, KAFKA.topicPattern);
    if (pattern !== undefined) return [{ connector: "kafka", name: pattern, place: pattern, pattern: true }];
    const topics = (read(options, KAFKA.topic) ?? name).split(";").filter(Boolean);
    return topics.map((topic) => ({ connector: "kafka", name: topic, place: topic }));
  }
  // The place is hashed, since a URL may hold a password. A table with no place, such as a generator, belongs to its
  // job.
  const where = PLACE_KEYS.flatMap((key) => options[key]?.split("?")[0] ?? []);
  return [{ connector, name, place: shortHash(JSON.stringify(where.length > 0 ? where : [job.id, name]), 20) }];
}

/** What a job's queries read and write, through their views and with their hints. */
export function datasetsUsedBy(job: Job): { reads: Dataset[]; writes: Dataset[] } {
  const distinct = (tables: readonly NamedTable[]): Dataset[] => [
    ...new Map(
      tables.flatMap((table) => datasetsOf(table, job)).map((each) => [`${each.connector} ${each.place}`, each]),
    ).values(),
  ];
  const { inserts } = analyse(job);
  // Where a query was not analysed, it may read any of the job's sources.
  const unseen = inserts.every(({ complete }) => complete) ? [] : [...job.sources, ...job.others.filter(isHudiSource)];
  return {
    reads: distinct([
      ...inserts.flatMap(({ reads }) => reads),
      ...unseen.map((table) => ({ name: table.tableName, table, at: 0, hint: {} })),
    ]),
    writes: distinct(inserts.map(({ target }) => target)),
  };
}
