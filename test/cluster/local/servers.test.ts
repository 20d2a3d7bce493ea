import type { IncomingMessage } from "node:http";
import { get } from "node:https";
import { text } from "node:stream/consumers";
import { S3 } from "@aws-sdk/client-s3";
import { listedJars } from "../../../tools/engines";
import { endpoints, s3 } from "./index";
import { exec } from "../../jvm/support/processes";

test("every route stays inside 127.0.0.0/8", async () => {
  const routes = JSON.parse(await exec("ip", ["-4", "-json", "route", "show", "table", "all"])) as { dst: string }[];
  expect(new Set(routes.map(({ dst }) => dst.split(".")[0]))).toEqual(new Set(["127"]));
});

test("S3 serves only the right keys", async () => {
  const Bucket = `keys-${Date.now()}`;
  await s3.createBucket(Bucket);
  await s3.write(`s3a://${Bucket}/a/b`, "content");
  expect(await s3.list(`s3a://${Bucket}/a`)).toEqual(["b"]);
  expect(String(await s3.read(`s3a://${Bucket}/a/b`))).toBe("content");

  const { endpoint, region, accessKeyId } = endpoints().s3;
  expect((await fetch(`${endpoint}/${Bucket}/a/b`)).status).toBe(403);
  const credentials = { accessKeyId, secretAccessKey: "mistyped" };
  const client = new S3({ endpoint, region, credentials, forcePathStyle: true });
  await expect(client.getObject({ Bucket, Key: "a/b" })).rejects.toMatchObject({ name: "SignatureDoesNotMatch" });
  client.destroy();
});

test("the Maven repository needs its CA and its password", async () => {
  const { maven, versions } = endpoints();
  const url = `${maven.url}/${listedJars(versions.flink)[0]?.repositoryPath}.sha1`;
  const download = (options: { ca?: string; auth?: string }) =>
    new Promise<IncomingMessage>((resolve, reject) =>
      get(url, { ...options, agent: false }, resolve).on("error", reject),
    );
  const auth = `${maven.username}:${maven.password}`;

  expect(await text(await download({ ca: maven.ca, auth }))).toMatch(/^[0-9a-f]{40}$/);
  expect((await download({ ca: maven.ca })).resume().statusCode).toBe(401);
  await expect(download({ auth })).rejects.toMatchObject({ code: "UNABLE_TO_VERIFY_LEAF_SIGNATURE" });
});
