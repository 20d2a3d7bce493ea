/** SeaweedFS as the S3 server. It serves one pair of keys, and refuses every other request. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cachePath, condaProgram } from "../../../../tools/engines";
import { S3 } from "../layout";
import { accepts, Server, stateFolder } from "../../../jvm/support/processes";

export async function startS3(): Promise<void> {
  const identities = join(stateFolder("seaweedfs"), "identities.json");
  const credentials = [{ accessKey: S3.accessKeyId, secretKey: S3.secretAccessKey }];
  const actions = ["Admin", "Read", "Write", "List", "Tagging"];
  writeFileSync(identities, JSON.stringify({ identities: [{ name: "tests", credentials, actions }] }));

  // SeaweedFS keeps sockets with fixed names in /tmp, which a second cluster on this machine would take over.
  const ownTmp = ["--dev-bind", "/", "/", "--tmpfs", "/tmp", "--bind", cachePath(), cachePath()];
  const weed = [
    condaProgram("weed"),
    "server",
    `-dir=${stateFolder("seaweedfs", "data")}`,
    "-ip=127.0.0.1",
    "-ip.bind=127.0.0.1",
    "-master.telemetry=false",
    // The default, but left unsaid the master redirects its clients to itself, and can then spin on a whole core.
    "-master.port.grpc=19333",
    "-master.electionTimeout=1s",
    "-master.volumeSizeLimitMB=1024",
    // Each bucket takes volumes of its own.
    "-volume.max=1000",
    "-volume.minFreeSpace=100MiB",
    "-s3",
    `-s3.ip.bind=${S3.host}`,
    `-s3.port=${S3.port}`,
    "-s3.port.iceberg=0",
    `-s3.config=${identities}`,
  ];
  const env = { WEED_MASTER_VOLUME_GROWTH_COPY_1: "1" };
  await new Server("seaweedfs", condaProgram("bwrap"), [...ownTmp, ...weed], env).ready(() => accepts(S3));
}
