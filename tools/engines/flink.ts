/** A Flink distribution, put together from Apache's two PyPI packages as the official image has it in /opt/flink. */
import { chmodSync, cpSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { installCondaEngines, installTool } from "./conda";
import { flinkHome, type FlinkVersion, java11Home } from "./paths";
import { ensure, run, verify } from "./step";
import { flinkOf } from "../../lib/model/versions/releases";

const SHA256 = {
  "1.17": {
    jars: "1d7f7de6d3288610d0fecb7b45235343e31d644d0eacbe5e560560ed9124dcdb",
    scripts: "16424ee3066b75facb860057c7b3d24b17a74a0c32c4042f3bb75ff7c3137cc9",
  },
  "1.20": {
    jars: "be28293619b1d7b04c970b947133ae8d0ca86681f23694be063b3659ea69bb79",
    scripts: "7a33de1b0760b10555c611b4b7400502af2526ac766e71861446be3a36737036",
  },
  "2.1": {
    jars: "0a8e42be82a4c601d9eccbb8b10d6253fefbb07fb22cd89af36f00512c685b01",
    scripts: "778705422913831ae1453b904692bf9726e4104e82bf06e485648fe72a62110f",
  },
} satisfies Record<FlinkVersion, unknown>;

/** Only shell scripts and configuration are taken from the wheel, so one platform's serves every machine. */
const ONE_WHEEL = ["--python-version", "3.10", "--only-binary", ":all:", "--platform", "manylinux1_x86_64"];

export function installFlink(version: FlinkVersion): Promise<void> {
  const release = flinkOf({ flink: version }).patch;
  const folder = flinkHome(version);
  return ensure({
    title: `Flink ${release} (PyPI)`,
    folder,
    recipe: SHA256[version],
    async build(scratch) {
      const jars = await download(join(scratch, "jars"), [`apache-flink-libraries==${release}`]);
      await verify(jars, SHA256[version].jars);
      await run("tar", ["xzf", jars, "--no-same-owner", "--strip-components=2", "--wildcards", "*/deps/*"], {
        cwd: folder,
      });

      const scripts = await download(join(scratch, "scripts"), [...ONE_WHEEL, `apache-flink==${release}`]);
      await verify(scripts, SHA256[version].scripts);
      await installCondaEngines();
      await run(join(java11Home(), "bin", "jar"), ["xf", scripts, "pyflink/bin", "pyflink/conf"], { cwd: scratch });
      cpSync(join(scratch, "pyflink"), folder, { recursive: true });
      for (const name of readdirSync(join(folder, "bin"))) chmodSync(join(folder, "bin", name), 0o755);
      mkdirSync(join(folder, "log"));
    },
  });
}

/** Gives the one file that pip downloads. */
export async function download(folder: string, args: string[]): Promise<string> {
  await run(await installTool("pip"), ["download", "--quiet", "--no-deps", "--dest", folder, ...args]);
  const [file] = readdirSync(folder);
  if (!file) throw new Error(`pip downloaded nothing for ${args.join(" ")}.`);
  return join(folder, file);
}
