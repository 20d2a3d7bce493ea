import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { condaProgram, serviceProgram } from "../../../../tools/engines";
import { POSTGRES } from "../layout";
import { AS_NOBODY, exec, Server, stateFolder } from "../../../jvm/support/processes";

export async function startPostgres(): Promise<void> {
  const [password, data] = ["password", "data"].map((name) => join(stateFolder("postgres"), name)) as [string, string];
  writeFileSync(password, POSTGRES.password);
  const user = [`--username=${POSTGRES.username}`, `--pwfile=${password}`, "--auth=scram-sha-256"];
  await exec(condaProgram("bwrap"), [
    ...AS_NOBODY,
    serviceProgram("initdb"),
    "--no-sync",
    "--encoding=UTF8",
    ...user,
    data,
  ]);
  writeFileSync(join(data, "pg_hba.conf"), "host all all 127.0.0.0/8 scram-sha-256\n");
  const flags = ["-D", data, "-h", POSTGRES.host, "-p", String(POSTGRES.port), "-k", "", "-F"];
  const server = new Server("postgres", condaProgram("bwrap"), [...AS_NOBODY, serviceProgram("postgres"), ...flags]);
  await server.ready(() => server.output().includes("ready to accept connections"));
}
