import { writeFileSync } from "node:fs";
import { S3 } from "../layout";

type Settings = Readonly<Record<string, string | number | boolean>>;

export const S3_SETTINGS: Settings = {
  "fs.s3a.endpoint": `http://${S3.host}:${S3.port}`,
  "fs.s3a.endpoint.region": S3.region,
  "fs.s3a.path.style.access": true,
  "fs.s3a.aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
  "fs.s3a.access.key": S3.accessKeyId,
  "fs.s3a.secret.key": S3.secretAccessKey,
};

export function writeSite(file: string, settings: Settings): void {
  const properties = Object.entries(settings).map(
    ([name, value]) => `<property><name>${name}</name><value>${value}</value></property>`,
  );
  writeFileSync(file, `<configuration>${properties.join("\n")}</configuration>`);
}
