import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { condaProgram, java11Home } from "../../../../tools/engines";
import { scratch } from "../../support/jvm";

/** A certificate for a name such as `IP:127.0.0.1`. With the flags `trust`, a JVM trusts it and no other. */
export function selfSigned(name: string) {
  const folder = scratch("tls");
  const [keyFile, certFile, store] = [join(folder, "key.pem"), join(folder, "cert.pem"), join(folder, "store")];
  const request = `req -x509 -newkey rsa:2048 -noenc -subj /CN=test -addext subjectAltName=${name}`.split(" ");
  execFileSync(condaProgram("openssl"), [...request, "-keyout", keyFile, "-out", certFile], { stdio: "ignore" });
  const add = ["-importcert", "-noprompt", "-file", certFile, "-keystore", store, "-storepass", "changeit"];
  execFileSync(join(java11Home(), "bin", "keytool"), add, { stdio: "ignore" });
  const trust = [`-Djavax.net.ssl.trustStore=${store}`, "-Djavax.net.ssl.trustStorePassword=changeit"];
  return { keyFile, certFile, key: readFileSync(keyFile), cert: readFileSync(certFile), trust };
}
