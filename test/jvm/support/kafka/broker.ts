/** One Kafka broker that is its own KRaft controller. */
import { pbkdf2Sync } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { kafkaHome, toolPath } from "../../../../tools/engines";
import { caPath, KAFKA, SECURED_KAFKA } from "../layout";
import { exec, LIGHT_JVM, Server, stateFolder } from "../processes";
import { issueCertificate, signCertificate } from "./certificates";
import { consoleLogging } from "../log4j";

export interface Broker {
  readonly address: string;
  /** Resolves once the broker serves again, with its data. */
  restart(signal: NodeJS.Signals): Promise<void>;
  stop(): Promise<void>;
}

/** A cluster's id is any 16 bytes, in base64. */
const MAIN = { name: "kafka", clusterId: "bG9jYWwta2Fma2EtdGVzdA", portShift: 0 };

/** Salted here, since the storage tool's syntax cannot carry every password. */
function scramUser(): string {
  const salt = Buffer.from("local-kafka-salt00");
  const salted = pbkdf2Sync(SECURED_KAFKA.password, salt, 4096, 64, "sha512").toString("base64");
  return `SCRAM-SHA-512=[name=${SECURED_KAFKA.username},salt=${salt.toString("base64")},saltedpassword="${salted}",iterations=4096]`;
}

async function securedListener(keyStore: string, newAuthority: boolean): Promise<Record<string, string>> {
  const { key, cert } = await (newAuthority ? issueCertificate("kafka") : signCertificate("kafka", "other-kafka"));
  writeFileSync(keyStore, Buffer.concat([key, cert]));
  return {
    "listener.security.protocol.map": "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SECURED:SASL_SSL",
    "sasl.enabled.mechanisms": "SCRAM-SHA-512",
    "listener.name.secured.scram-sha-512.sasl.jaas.config":
      "org.apache.kafka.common.security.scram.ScramLoginModule required;",
    "listener.name.secured.ssl.client.auth": "required",
    "ssl.keystore.type": "PEM",
    "ssl.keystore.location": keyStore,
    "ssl.truststore.type": "PEM",
    "ssl.truststore.location": caPath("kafka"),
  };
}

export async function startKafka({ name, clusterId, portShift } = MAIN): Promise<Broker> {
  const folder = stateFolder(name);
  const controller = `127.0.0.1:${9093 + portShift}`;
  const properties = join(folder, "server.properties");
  const settings = {
    "process.roles": "broker,controller",
    "node.id": 1,
    "controller.quorum.voters": `1@${controller}`,
    "controller.listener.names": "CONTROLLER",
    listeners: `PLAINTEXT://${KAFKA.host}:${KAFKA.port + portShift},SECURED://${SECURED_KAFKA.host}:${SECURED_KAFKA.port + portShift},CONTROLLER://${controller}`,
    ...(await securedListener(join(folder, "broker.pem"), name === MAIN.name)),
    "log.dirs": join(folder, "data"),
    "auto.create.topics.enable": false,
    "offsets.topic.num.partitions": 1,
    "offsets.topic.replication.factor": 1,
    "transaction.state.log.num.partitions": 1,
    "transaction.state.log.replication.factor": 1,
    "transaction.state.log.min.isr": 1,
    "transaction.abort.timed.out.transaction.cleanup.interval.ms": 1000,
    "group.initial.rebalance.delay.ms": 0,
    "log.cleaner.dedupe.buffer.size": 8 * 1024 * 1024,
  };
  const lines = Object.entries(settings).map(([key, value]) => `${key}=${value}\n`);
  writeFileSync(properties, lines.join(""));

  const java = toolPath("java");
  const jvm = [...LIGHT_JVM, "-Xmx512m", consoleLogging(folder, "INFO"), "-cp", join(kafkaHome(), "lib", "*")];
  await exec(java, [
    ...jvm,
    "kafka.tools.StorageTool",
    "format",
    `--cluster-id=${clusterId}`,
    "-c",
    properties,
    "--add-scram",
    scramUser(),
  ]);

  let starts = 0;
  const start = () => {
    starts += 1;
    const server = new Server(name, java, [...jvm, "kafka.Kafka", properties]);
    return server.ready(() => server.output().split("Kafka Server started").length > starts);
  };
  let broker = await start();
  return {
    address: `${KAFKA.host}:${KAFKA.port + portShift}`,
    stop: () => broker.stop("SIGKILL"),
    async restart(signal) {
      await broker.stop(signal);
      broker = await start();
    },
  };
}
