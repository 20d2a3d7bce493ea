/** Object storage for tests. Objects are named by URI: `s3a://bucket/key` or `s3://bucket/key`. */
import * as sdk from "@aws-sdk/client-s3";
import { runFolder, S3 } from "../layout";
import { waitFor } from "../../../jvm/support/wait";

async function withClient<T>(work: (client: sdk.S3) => Promise<T>): Promise<T> {
  runFolder(); // Outside the cluster's namespace, the port would be some other program's.
  const client = new sdk.S3({
    endpoint: `http://${S3.host}:${S3.port}`,
    region: S3.region,
    credentials: { accessKeyId: S3.accessKeyId, secretAccessKey: S3.secretAccessKey },
    forcePathStyle: true,
    defaultsMode: "standard",
  });
  try {
    return await work(client);
  } finally {
    client.destroy();
  }
}

function parse(uri: string): { Bucket: string; Key: string } {
  const [, Bucket, Key = ""] = /^s3a?:\/\/([^/]+)(?:\/(.*))?$/.exec(uri) ?? [];
  if (!Bucket) throw new Error(`"${uri}" is not an s3a:// or s3:// URI.`);
  return { Bucket, Key };
}

/** Resolves once the bucket takes writes, which on a new server is a few seconds after it exists. */
export async function createBucket(name: string): Promise<void> {
  await withClient((client) => client.createBucket({ Bucket: name }));
  const probe = `s3://${name}/.probe`;
  await waitFor(`bucket ${name} to take writes`, () => write(probe, "probe").then(() => true));
  await remove(probe);
}

/** The files under a folder at any depth, relative to it and sorted. */
export function list(folderUri: string): Promise<string[]> {
  const { Bucket, Key } = parse(folderUri);
  const Prefix = Key && Key.replace(/\/?$/, "/");
  return withClient(async (client) => {
    const keys: string[] = [];
    for await (const page of sdk.paginateListObjectsV2({ client }, { Bucket, Prefix })) {
      keys.push(...(page.Contents ?? []).flatMap((object) => object.Key ?? []));
    }
    return keys
      .filter((key) => !key.endsWith("/"))
      .map((key) => key.slice(Prefix.length))
      .sort();
  });
}

export function read(uri: string): Promise<Buffer> {
  return withClient(async (client) => {
    const { Body } = await client.getObject(parse(uri));
    return Buffer.from((await Body?.transformToByteArray()) ?? []);
  });
}

export async function write(uri: string, content: string | Buffer): Promise<void> {
  await withClient((client) => client.putObject({ ...parse(uri), Body: content }));
}

export async function remove(uri: string): Promise<void> {
  await withClient((client) => client.deleteObject(parse(uri)));
}
