/** A private Maven repository of the pipeline jars: HTTPS under its own CA, with a password. */
import { once } from "node:events";
import { appendFileSync, createReadStream, existsSync, statSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createServer } from "node:https";
import { basename, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { FLINK_VERSIONS, listedJars, mavenRepository } from "../../../../tools/engines";
import { digest } from "../../../../tools/engines/step";
import { logPath, MAVEN, statePath } from "../layout";
import { issueCertificate } from "../../../jvm/support/kafka/certificates";

export async function startMavenRepository(): Promise<void> {
  const { cert, key } = await issueCertificate("maven");
  const server = createServer({ cert, key }, (request, response) => {
    response.on("close", () => {
      appendFileSync(logPath("maven.log"), `${request.socket.remoteAddress} ${request.url} ${response.statusCode}\n`);
    });
    serve(request, response).catch(() => response.destroy());
  });
  await once(server.listen(MAVEN.port, MAVEN.host), "listening");
}

/** A listed jar may be a stand-in, or one that was supplied. A test publishes its own into the run's folder. */
function jarFile(repositoryPath: string): string | undefined {
  const listed = FLINK_VERSIONS.flatMap((flink) =>
    (["flink", "spark", "aws"] as const).flatMap((set) => listedJars(flink, set)),
  ).find((jar) => jar.repositoryPath === repositoryPath);
  const others = [mavenRepository(), statePath("maven")].map((folder) => join(folder, repositoryPath));
  const supplied = process.env.FLINK_HUDI_JARS ? [join(process.env.FLINK_HUDI_JARS, basename(repositoryPath))] : [];
  return [...(listed ? [listed.file] : []), ...supplied, ...others].find(
    (file) => file.endsWith(".jar") && existsSync(file),
  );
}

async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const expected = `Basic ${Buffer.from(`${MAVEN.username}:${MAVEN.password}`).toString("base64")}`;
  if (request.headers.authorization !== expected) {
    response.writeHead(401, { "www-authenticate": 'Basic realm="maven"' }).end();
    return;
  }
  const path = request.url?.replace(/\.sha1$/, "");
  const jar = path?.startsWith(`${MAVEN.path}/`) && jarFile(join(path.slice(MAVEN.path.length)).slice(1));
  if (!jar) {
    response.writeHead(404).end();
  } else if (path !== request.url) {
    response.end(await digest(jar, "sha1"));
  } else {
    response.writeHead(200, { "content-length": statSync(jar).size });
    await pipeline(createReadStream(jar, { highWaterMark: 1 << 20 }), response);
  }
}
