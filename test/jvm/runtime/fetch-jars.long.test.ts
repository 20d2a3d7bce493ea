import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { RUNTIME_JAR, scratch, startJava, succeeded } from "../support/jvm";
import { selfSigned } from "./support/tls";

type Handler = (request: IncomingMessage, response: ServerResponse) => unknown;

/** Larger than the heap that the fetcher gets. */
const JAR = randomBytes(24 << 20);
const hash = (algorithm: string, bytes = JAR) => createHash(algorithm).update(bytes).digest("hex");
const SHA256 = hash("sha256");
const COORDINATE = "com.acme:lib:1.0";
const PINNED = `${COORDINATE}@sha256:${SHA256}`;
const PATH = "/maven/com/acme/lib/1.0/lib-1.0.jar";
const CREDENTIALS = { MAVEN_USERNAME: "builder", MAVEN_PASSWORD: "s3cret:pw\n" };
const AUTHORIZATION = `Basic ${Buffer.from("builder:s3cret:pw").toString("base64")}`;

const servers: Server[] = [];
afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

async function serve(handler: Handler, tls?: { key: Buffer; cert: Buffer }) {
  const server = tls ? createTlsServer(tls, handler) : createServer(handler);
  servers.push(server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `${tls ? "https" : "http"}://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Serves the jar, and the files beside it that `others` gives by their endings. */
function repository(others: Record<string, string> = {}): Handler {
  const content = (url = "") => (url === PATH ? JAR : url.startsWith(PATH) && others[url.slice(PATH.length)]);
  return ({ url }, response) => (content(url) ? response.end(content(url)) : response.writeHead(404).end());
}

async function fetchJars(origin: string, coordinates: string[], env = {}, folder = join(scratch("jars"), "new")) {
  const jvm = [
    "-Xmx16m",
    ...["timeoutMillis=2000", "patienceMillis=8000"].map((it) => `-Dflinkhudi.fetch.${it}`),
    "-cp",
    RUNTIME_JAR,
    "flinkhudi.FetchJars",
  ];
  const exit = await startJava([...jvm, folder, ...coordinates], { MAVEN_URL: `${origin}/maven/`, ...env }).exit;
  return { ...exit, folder };
}

type Fetch = Awaited<ReturnType<typeof fetchJars>>;

function expectFetched(fetch: Fetch): void {
  expect(readdirSync(succeeded(fetch).folder)).toEqual(["lib-1.0.jar"]);
  expect(hash("sha256", readFileSync(join(fetch.folder, "lib-1.0.jar")))).toBe(SHA256);
}

function expectRefused({ code, stdout, stderr, folder }: Fetch, message: RegExp): void {
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(message) });
  expect(stdout + stderr).not.toMatch(/\tat |s3cret/);
  expect(statSync(folder, { throwIfNoEntry: false }) ? readdirSync(folder) : []).toEqual([]);
}

test("fetches a pinned jar that any user can read, keeps it, and replaces it once damaged", async () => {
  let requests = 0;
  const origin = await serve((request, response) => (requests++, repository()(request, response)));
  const first = await fetchJars(origin, [PINNED]);
  expectFetched(first);
  expect(statSync(join(first.folder, "lib-1.0.jar")).mode & 0o777).toBe(0o644);
  expectFetched(await fetchJars(origin, [PINNED], {}, first.folder));
  expect(requests).toBe(1);
  writeFileSync(join(first.folder, "lib-1.0.jar"), "damaged");
  expectFetched(await fetchJars(origin, [PINNED], {}, first.folder));
});

test.each([
  ["sha512", { ".sha512": hash("sha512"), ".sha256": "0".repeat(64) }],
  ["sha256", { ".sha256": `${SHA256.toUpperCase()}  lib-1.0.jar\n`, ".sha1": "0".repeat(40) }],
  ["sha1", { ".sha512": "<html>Not here</html>", ".sha1": hash("sha1") }],
])("verifies an unpinned jar by the repository's %s, the strongest there", async (_, checksums) => {
  expectFetched(await fetchJars(await serve(repository(checksums)), [COORDINATE]));
});

test.each<[string, string[], Record<string, string>, RegExp]>([
  ["a jar that fails its pin", [`${COORDINATE}@sha256:${"0".repeat(64)}`], { ".sha256": SHA256 }, /fails its checksum/],
  ["a jar that fails the repository's checksum", [COORDINATE], { ".sha1": "0".repeat(40) }, /fails its checksum/],
  ["a jar with no checksum", [COORDINATE], {}, /has no checksum.*Add @sha256/],
  ["a missing jar", ["com.acme:lib:2.0"], {}, /does not have com.acme:lib:2.0 \(HTTP 404\).*MAVEN_URL/],
  ["a malformed coordinate, before fetching any", [PINNED, "com.acme:../lib:1.0"], {}, /is not a coordinate/],
  ["two jars with one file name", [PINNED, "org.other:lib:1.0"], {}, /would both be saved as lib-1.0.jar/],
])("refuses %s", async (_, coordinates, checksums, message) => {
  expectRefused(await fetchJars(await serve(repository(checksums)), coordinates), message);
});

test("sends credentials to the repository, and not to where it redirects", async () => {
  const seenElsewhere: unknown[] = [];
  const elsewhere = await serve((request, response) => {
    seenElsewhere.push(request.headers.authorization);
    repository()(request, response);
  });
  const origin = await serve(({ url, headers }, response) => {
    if (headers.authorization !== AUTHORIZATION) response.writeHead(401, { "www-authenticate": 'Basic realm="m"' });
    else response.writeHead(302, { location: url === PATH ? "/moved" : elsewhere + PATH });
    response.end();
  });
  expectFetched(await fetchJars(origin, [PINNED], CREDENTIALS));
  expect(seenElsewhere).toEqual([undefined]);
  expectRefused(await fetchJars(origin, [COORDINATE]), /HTTP 401\). Set MAVEN_USERNAME/);
  expectRefused(await fetchJars(origin, [PINNED], { ...CREDENTIALS, MAVEN_USERNAME: "x" }), /Check MAVEN_USERNAME/);
  expectRefused(await fetchJars(origin.replace("//", "//builder:s3cret@"), [PINNED]), /MAVEN_URL holds credentials/);
});

test("trusts a private authority only when given it, and does not leave TLS on a redirect", async () => {
  const { keyFile: key, certFile: cert, ...tls } = selfSigned("IP:127.0.0.1");
  const origin = await serve(repository(), tls);
  expectRefused(await fetchJars(origin, [PINNED]), /is not trusted.*MAVEN_CA_FILE/);
  expectRefused(await fetchJars(origin, [PINNED], { MAVEN_CA_FILE: key }), /cannot use MAVEN_CA_FILE/);
  expectFetched(await fetchJars(origin, [PINNED], { MAVEN_CA_FILE: cert }));

  const plain = await serve(repository());
  const downgrading = await serve((_, response) => response.writeHead(302, { location: plain + PATH }).end(), tls);
  expectRefused(await fetchJars(downgrading, [PINNED], { MAVEN_CA_FILE: cert }), /redirects from https to http/);
});

test("tries again after an error status, a body cut short and a body that stalls", async () => {
  const begin = (response: ServerResponse, then?: () => void) =>
    response.writeHead(200, { "content-length": JAR.length }).write(JAR.subarray(0, 1000), then);
  const faults: Handler[] = [
    (_, response) => response.writeHead(503).end(),
    (_, response) => begin(response, () => response.socket?.end()),
    (_, response) => begin(response),
  ];
  const origin = await serve((request, response) => (faults.shift() ?? repository())(request, response));
  expectFetched(await fetchJars(origin, [PINNED]));
  expect(faults).toEqual([]);
});

test.each([
  ["seconds", () => "3"],
  ["a date", () => new Date(Date.now() + 4000).toUTCString()],
])("asks no sooner than a Retry-After in %s says", async (_, retryAfter) => {
  const times: number[] = [];
  const origin = await serve((request, response) =>
    times.push(Date.now()) === 1
      ? response.writeHead(429, { "retry-after": retryAfter() }).end()
      : repository()(request, response),
  );
  expectFetched(await fetchJars(origin, [PINNED]));
  expect(times).toHaveLength(2);
  expect(times[1]! - times[0]!).toBeGreaterThanOrEqual(3000);
});

test("gives up on a repository that stays down", async () => {
  const origin = await serve((_, response) => response.writeHead(502).end());
  expectRefused(await fetchJars(origin, [PINNED]), /error: could not fetch com.acme:lib:1.0 .*HTTP 502.*MAVEN_URL/);
});
