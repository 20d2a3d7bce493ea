/** Stops a job with a savepoint, and starts an edit of it from there, whatever the change rules say. */
import { randomUUID } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import * as lib from "../../../../lib";
import { declarations } from "../../../../lib/components/lifecycle/declaration";
import { compareJob } from "../../../../lib/rules/engine/compare";
import { blocks } from "../../../../lib/rules/engine/finding";
import { jobRecord } from "../../../../lib/formats/state/write";
import { collect, declare, jobFileOf } from "../../../support/pipeline";
import * as kafka from "../../support/kafka/client";
import { KAFKA } from "../../support/layout";
import { GiveUp, waitFor } from "../../support/wait";
import { flinkOf } from "../../../../lib/model/versions/releases";
import { versionPair } from "../../../../tools/engines";
import type { Session } from "../../support/session";
import { scratch, writeJson } from "../../support/jvm";

const ROW = { id: "INT NOT NULL", n: "INT NOT NULL" };
const TIMED = { columns: { ...ROW, ts: "TIMESTAMP(3)" }, watermark: { column: "ts", delay: "1 s" } };
const TOPIC = `restores-${randomUUID().slice(0, 8)}`;

beforeAll(() => kafka.createTopic(TOPIC, 1));

function declareJob(args) {
  const generated = (name: string) =>
    new lib.ConnectorTable(name, {
      ...{ ...TIMED, connector: "datagen", columns: { ...TIMED.columns, seen: { expression: "PROCTIME()" } } },
      options: { "rows-per-second": 100, "fields.id.min": 1, "fields.id.max": 9, "fields.n.min": 1, "fields.n.max": 9 },
    });
  const topic = (name: string, more: object) =>
    new lib.KafkaSource(name, {
      ...{ bootstrapServers: `${KAFKA.host}:${KAFKA.port}`, topic: TOPIC, groupId: `${TOPIC}-${name}` },
      ...{ ...TIMED, primaryKey: ["id"], ...more },
    });
  const sources = {
    events: () => generated("events"),
    others: () => generated("others"),
    changes: () => topic("changes", { format: "debezium-json", startFrom: "earliest" }),
    upserts: () => topic("upserts", { format: "json", upsert: true }),
  };
  const sinks = {
    appended: () => new lib.ConnectorTable("appended", { connector: "blackhole", columns: ROW }),
    keyed: () => new lib.ConnectorTable("keyed", { connector: "blackhole", columns: ROW, primaryKey: ["id"] }),
  };
  const used = (tables) => Object.keys(tables).flatMap((name) => (args.sql.includes(name) ? tables[name]() : []));
  const platform = declare.platform({ versions: versionPair() });
  return new lib.FlinkSqlJob("job", { platform, sources: used(sources), sinks: used(sinks), parallelism: 1, ...args });
}

export async function rendered(args: object) {
  const { result, one } = await collect(() => declareJob(args));
  const { spec } = one("FlinkDeployment");
  const own = Object.entries(spec.flinkConfiguration).filter(([key]) =>
    /^(table\.|state\.backend|pipeline\.)/.test(key),
  );
  return {
    model: declarations.get(result).model,
    file: { ...jobFileOf(one("FlinkDeployment")), state: undefined },
    settings: { ...Object.fromEntries(own), "parallelism.default": String(spec.job.parallelism) },
  };
}

/** Runs the job until it has taken a checkpoint, and gives its savepoint. */
export async function run(session: Session, { file, settings }, savepoint?: string): Promise<string> {
  await session.ask(
    { do: "start", file: writeJson("job.json", file) },
    {
      "taskmanager.numberOfTaskSlots": settings["parallelism.default"],
      "taskmanager.memory.managed.size": "256 mb",
      "execution.checkpointing.interval": "1000 d",
      "state.checkpoints.dir": `file://${scratch("checkpoints")}`,
      "execution.savepoint.path": savepoint,
      ...settings,
      "state.backend.local-recovery": "false",
    },
  );
  const checkpoint = () =>
    session.ask({ do: "checkpoint" }).catch(({ message }) => Promise.reject(new GiveUp(message)));
  await waitFor("a checkpoint", checkpoint);
  const folder = scratch("savepoint");
  await session.ask({ do: "stop", folder: `file://${folder}` });
  return `file://${join(folder, readdirSync(folder)[0])}`;
}

/** Flink 2.1 restores some such state, and promises none. */
export const TTL_SWITCHED = {
  ...(flinkOf(versionPair()).stateFormat === 1 && { restores: false }),
  refusedBy: ["change/ttl-switched"],
};

const MISFIT = /StateMigrationException|max(imum)? parallelism/i;

/** Any other failure than state that does not fit is the test's own. */
export function restores(session: Session, job, savepoint: string): Promise<boolean> {
  return run(session, job, savepoint).then(
    () => true,
    (error: Error) => (MISFIT.test(error.message) ? false : Promise.reject(error)),
  );
}

export async function outcomeOf(session: Session, first: object, second: object) {
  const [before, after] = [await rendered(first), await rendered(second)];
  const findings = compareJob({ model: after.model, declared: after.model }, jobRecord(before.model, before.model));
  return {
    restores: await restores(session, after, await run(session, before)),
    refusedBy: findings
      .map(({ finding }) => finding)
      .filter((finding) => blocks(finding) && finding.rule !== "change/state-compatibility")
      .map(({ rule }) => rule),
  };
}
