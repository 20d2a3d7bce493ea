/** Stand-ins for the official Flink and Spark images: the distribution, Java, a shell with the usual tools, and their ENV. */
import { copyFileSync, existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  FLINK_VERSIONS,
  type FlinkVersion,
  findOnPath,
  flinkHome,
  java11Home,
  javaHome,
  pairOf,
  sparkHome,
  plainPlanner,
} from "../../../../tools/engines";
import { stateFolder } from "../../../jvm/support/processes";
import { CannotStart } from "./pod";
import { flinkOf, hudiOf } from "../../../../lib/model/versions/releases";

const FLINK_UID = 9999;
const SPARK_UID = 185;

export interface Image {
  readonly env: Readonly<Record<string, string>>;
  readonly entrypoint: readonly string[];
  readonly workingDir: string;
  /** The distribution: this machine's folder, its path in the image, and the user who owns it. */
  readonly home: { readonly source: string; readonly path: string; readonly uid: number };
  /** This machine's file or folder for each other path in the image. All are read-only. */
  readonly files: Readonly<Record<string, string>>;
}

/** An image built `FROM` another: `files` maps a path in it to a file or folder of this machine. */
export interface DerivedImage {
  readonly from: string;
  readonly files?: Readonly<Record<string, string>>;
  readonly env?: Readonly<Record<string, string>>;
}

const TOOLS = `awk basename bash cat chmod cp cut date df dirname du echo env expr false find getent grep gzip head
  hostname id ln ls mkdir mktemp mv od printenv printf pwd readlink realpath rm rmdir sed seq sh sha1sum sha256sum sleep
  sort stat tail tar tee test timeout touch tr true uname uniq wc which whoami xargs curl`.split(/\s+/);

const ETC = {
  passwd: `root:x:0:0:root:/root:/bin/bash\nflink:x:${FLINK_UID}:${FLINK_UID}::/opt/flink:/bin/sh\nspark:x:${SPARK_UID}:${SPARK_UID}::/opt/spark:/bin/sh\n`,
  group: `root:x:0:\nflink:x:${FLINK_UID}:\nspark:x:${SPARK_UID}:\n`,
  "nsswitch.conf": "passwd: files\ngroup: files\nhosts: files dns\n",
};

export const officialImageName = (version: FlinkVersion): string => flinkOf({ flink: version }).image;

export class Images {
  private readonly images = new Map<string, Image>();

  constructor() {
    const files = baseFiles();
    for (const version of FLINK_VERSIONS) {
      const planner = plainPlanner(version);
      this.images.set(officialImageName(version), {
        env: {
          FLINK_HOME: "/opt/flink",
          JAVA_HOME: "/opt/java/openjdk",
          PATH: "/opt/flink/bin:/opt/java/openjdk/bin:/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin",
          LANG: "C.UTF-8",
        },
        entrypoint: ["/docker-entrypoint.sh"],
        workingDir: "/opt/flink",
        home: { source: flinkHome(version), path: "/opt/flink", uid: FLINK_UID },
        files: {
          ...files,
          ...javaFiles(javaHome(version)),
          "/docker-entrypoint.sh": join(__dirname, "docker-entrypoint.sh"),
          ...(existsSync(planner.file) && { [`/opt/flink/opt/${planner.fileName}`]: planner.file }),
        },
      });
      this.images.set(hudiOf(pairOf(version)).spark.image, {
        env: {
          SPARK_HOME: "/opt/spark",
          JAVA_HOME: "/opt/java/openjdk",
          PATH: "/opt/java/openjdk/bin:/usr/bin:/bin",
          LANG: "C.UTF-8",
        },
        entrypoint: ["/opt/entrypoint.sh"],
        workingDir: "/opt/spark",
        home: { source: sparkHome(version), path: "/opt/spark", uid: SPARK_UID },
        files: { ...files, ...javaFiles(java11Home()), "/opt/entrypoint.sh": join(__dirname, "spark-entrypoint.sh") },
      });
    }
  }

  get(name = ""): Image {
    const image = this.images.get(name.replace(/^docker\.io\/(library\/)?/, ""));
    if (image) return image;
    throw new CannotStart("ErrImagePull", `no image "${name}"; there are ${[...this.images.keys()].join(", ")}`);
  }

  register(name: string, { from, files = {}, env }: DerivedImage): void {
    const missing = Object.values(files).find((file) => !existsSync(file));
    if (missing) throw new Error(`Image ${name}: there is no ${missing}.`);
    const base = this.get(from);
    this.images.set(name, { ...base, files: { ...base.files, ...files }, env: { ...base.env, ...env } });
  }
}

/** This JVM finds the libraries that it was built with beside its home. */
function javaFiles(home: string): Record<string, string> {
  const libraries = ["libz.so.1", "libstdc++.so.6", "libgcc_s.so.1"];
  return {
    "/opt/java/openjdk": home,
    ...Object.fromEntries(libraries.map((name) => [`/opt/java/${name}`, join(dirname(home), name)])),
  };
}

function baseFiles(): Record<string, string> {
  const bin = stateFolder("image", "bin");
  for (const tool of TOOLS) {
    const program = ["/usr/bin", "/bin"].map((folder) => join(folder, tool)).find(existsSync) ?? findOnPath(tool);
    if (program) copyFileSync(program, join(bin, tool));
  }
  const files: Record<string, string> = { "/bin": bin, "/usr/bin": bin };
  for (const path of ["/lib", "/lib64", "/usr/lib", "/usr/lib64", "/etc/ld.so.cache"].filter(existsSync)) {
    files[path] = path;
  }
  for (const [name, content] of Object.entries(ETC)) {
    files[`/etc/${name}`] = join(stateFolder("image", "etc"), name);
    writeFileSync(join(stateFolder("image", "etc"), name), content);
  }
  return files;
}
