import { readFileSync } from "node:fs";
import { join } from "node:path";
import { condaProgram } from "../../../../tools/engines";
import { caPath, GATEWAY, type TlsServer } from "../layout";
import { exec, stateFolder } from "../processes";

const file = (name: string) => join(stateFolder("tls"), name);
const create = (...args: string[]) =>
  exec(condaProgram("openssl"), ["req", "-x509", "-newkey", "rsa:2048", "-noenc", "-days", "30", ...args]);

/** A new CA, and the certificate that it signs for one server on the gateway's address. */
export async function issueCertificate(server: TlsServer) {
  await create("-subj", `/CN=${server}-ca`, "-keyout", file(`${server}-ca.key`), "-out", caPath(server));
  return signCertificate(server, server);
}

export async function signCertificate(server: TlsServer, name: string) {
  const [certFile, keyFile] = [file(`${name}.crt`), file(`${name}.key`)];
  await create(
    ...["-subj", `/CN=${name}`, "-keyout", keyFile, "-out", certFile],
    ...["-CA", caPath(server), "-CAkey", file(`${server}-ca.key`)],
    ...["-addext", "basicConstraints=CA:FALSE"],
    ...["-addext", `subjectAltName=IP:${GATEWAY},DNS:kubernetes.default.svc`],
  );
  return { certFile, keyFile, cert: readFileSync(certFile), key: readFileSync(keyFile) };
}
