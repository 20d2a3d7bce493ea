/** What a Hudi table's folder holds, read from object storage with none of Hudi's code. */
import { s3 } from "../local";

export interface StoredTable {
  readonly logFiles: string[];
  readonly parquetFiles: string[];
  /** The instant times of completed writes on the active timeline. */
  readonly writes: string[];
  /** The same for those that wrote Parquet files: compactions, or the writes of a COPY_ON_WRITE table. */
  readonly commits: string[];
  readonly pendingPlans: string[];
  readonly archiveFiles: string[];
}

export async function storedTable(path: string): Promise<StoredTable> {
  const files = await s3.list(path);
  const data = files.filter((file) => !file.startsWith(".hoodie/"));
  // Hudi 1 keeps the timeline in a folder of its own, and adds the completion time to a completed instant's name.
  const instants = (suffix: string): string[] =>
    files.flatMap((file) => new RegExp(`^\\.hoodie/(?:timeline/)?(\\d+)(?:_\\d+)?\\.${suffix}$`).exec(file)?.[1] ?? []);
  const commits = instants("commit");
  return {
    logFiles: data.filter((file) => file.includes(".log.")),
    parquetFiles: data.filter((file) => file.endsWith(".parquet")),
    writes: instants("deltacommit"),
    commits,
    pendingPlans: instants("compaction\\.requested").filter((time) => !commits.includes(time)),
    archiveFiles: files.filter((file) =>
      /^\.hoodie\/(archived\/.*\.archive|timeline\/history\/.*\.parquet$)/.test(file),
    ),
  };
}
