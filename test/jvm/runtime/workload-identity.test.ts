/** A pod's S3 and MSK clients, with its jars and core-site.xml, against stand-ins for S3, STS and EKS's agent. */
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { delimiter, join } from "node:path";
import { text } from "node:stream/consumers";
import { securityOptions } from "../../../lib/model/kafka/connection";
import { FLINK_VERSIONS, pipelineJars } from "../../../tools/engines";
import { rendered } from "../../support/pipeline";
import { engineClassPath, scratch, startJava, succeeded } from "../support/jvm";
import { selfSigned } from "./support/tls";

const STS = "sts.eu-west-1.amazonaws.com";
const ROLE = "arn:aws:iam::111122223333:role/lake";
const expiration = new Date(Date.now() + 3_600_000).toISOString().replace(/\.\d+/, "");
const servers = [];
afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

async function listen(server, port = 0): Promise<string> {
  servers.push(server);
  await once(server.listen(port, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

function file(name: string, content: string): string {
  const path = join(scratch("identity"), name);
  writeFileSync(path, content);
  return path;
}

/** Has the client look for one file, and gives the key and the session token of each request. */
async function signers(env: Record<string, string>, flags: string[] = []): Promise<string[]> {
  const seen = new Set<string>();
  const endpoint = await listen(
    createServer(({ headers }, response) => {
      seen.add(`${/Credential=(\w+)/.exec(headers.authorization)?.[1]} ${headers["x-amz-security-token"]}`);
      response.writeHead(200, { "content-length": 0, etag: '"1"', "last-modified": new Date().toUTCString() }).end();
    }),
  );
  const { one } = await rendered({ platform: { s3: { endpoint, region: "eu-west-1" } } });
  const site = file(
    "core-site.xml",
    one("FlinkDeployment").spec.podTemplate.metadata.annotations["flink-hudi/core-site.xml"],
  );
  const classPath = [join(site, ".."), engineClassPath()].join(delimiter);
  const look = ["org.apache.hadoop.fs.FsShell", "-test", "-f", "s3a://acme/file"];
  succeeded(await startJava([...flags, "-cp", classPath, ...look], { AWS_REGION: "eu-west-1", ...env }).exit);
  return [...seen];
}

/** Gives the variables that EKS sets. */
async function podIdentity() {
  const agent = await listen(
    createServer(({ headers }, response) =>
      headers.authorization === "pod-token"
        ? response.end(
            JSON.stringify({ AccessKeyId: "ASIAPOD", SecretAccessKey: "s", Token: "t1", Expiration: expiration }),
          )
        : response.writeHead(401).end(),
    ),
  );
  return {
    AWS_CONTAINER_CREDENTIALS_FULL_URI: `${agent}/v1/credentials`,
    AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE: file("token", "pod-token"),
  };
}

test("EKS Pod Identity", async () => expect(await signers(await podIdentity())).toEqual(["ASIAPOD t1"]));

test.each(FLINK_VERSIONS)("on Flink %s, MSK's login is signed as that identity", async (flink) => {
  const options = securityOptions({ sasl: { mechanism: "AWS_MSK_IAM" } });
  const args = ["mechanism", "jaas.config", "client.callback.handler.class"].map(
    (key) => options[`properties.sasl.${key}`],
  );
  const classPath = [engineClassPath(flink), ...pipelineJars(flink, "msk-iam")].join(delimiter);
  const { stdout } = succeeded(
    await startJava(["-cp", classPath, join(__dirname, "MskProbe.java"), ...args], await podIdentity()).exit,
  );
  expect(JSON.parse(stdout)).toMatchObject({
    action: "kafka-cluster:Connect",
    "x-amz-credential": expect.stringMatching(/^ASIAPOD\/\d+\/eu-west-1\/kafka-cluster\//),
    "x-amz-security-token": "t1",
  });
});

test("IAM roles for service accounts", async () => {
  const { key, cert, trust } = selfSigned(`DNS:${STS}`);
  const credentials = `<AccessKeyId>ASIAROLE</AccessKeyId><SecretAccessKey>s</SecretAccessKey><SessionToken>t2</SessionToken><Expiration>${expiration}</Expiration>`;
  const sts = createTlsServer({ key, cert }, async (incoming, response) => {
    const asked = new URLSearchParams(await text(incoming));
    if (asked.get("WebIdentityToken") !== "account-token" || asked.get("RoleArn") !== ROLE) response.writeHead(403);
    response.end(
      `<AssumeRoleWithWebIdentityResponse><AssumeRoleWithWebIdentityResult><Credentials>${credentials}</Credentials></AssumeRoleWithWebIdentityResult></AssumeRoleWithWebIdentityResponse>`,
    );
  });
  // The tests' network is their own, so this port is free, and the JVM knows no other host.
  await listen(sts, 443);
  const flags = [`-Djdk.net.hosts.file=${file("hosts", `127.0.0.1 ${STS} localhost\n`)}`, ...trust];
  const env = {
    AWS_ROLE_ARN: ROLE,
    AWS_WEB_IDENTITY_TOKEN_FILE: file("token", "account-token"),
    AWS_STS_REGIONAL_ENDPOINTS: "regional",
  };
  expect(await signers(env, flags)).toEqual(["ASIAROLE t2"]);
});
