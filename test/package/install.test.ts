/** The package as a user installs it, outside the checkout. This takes packages from the npm registry. */
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as library from "../../lib";
import { CHECKOUT, filesIn, folderWith, README_PROGRAM, run, writeFiles } from "../support/project";

const { dependencies, devDependencies } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));

function succeed(cwd, ...command) {
  const { status, output, stdout } = run(cwd, ...command);
  if (status !== 0) throw new Error(`${command.join(" ")} exited with ${status}:\n${output}`);
  return stdout;
}

/** The working tree as a repository of its own, so that what is tested need not be committed yet. */
function repository() {
  const folder = folderWith();
  const files = succeed(CHECKOUT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((name) => name && existsSync(join(CHECKOUT, name)))) {
    cpSync(join(CHECKOUT, file), join(folder, file));
  }
  succeed(folder, "git", "init", "--quiet");
  succeed(folder, "git", "add", "--all");
  succeed(
    folder,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "--quiet",
    "--message=test",
  );
  return `git+file://${folder}`;
}

function tarball() {
  const folder = folderWith();
  return join(folder, succeed(CHECKOUT, "npm", "pack", "--silent", "--pack-destination", folder).trim());
}

function install(source, ...more) {
  const folder = folderWith({ "package.json": "{}" });
  const names = ["@pulumi/pulumi", "@pulumi/kubernetes", "typescript", ...more];
  const others = names.map((name) => `${name}@${devDependencies[name] ?? dependencies[name]}`);
  succeed(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source, ...others);
  return folder;
}

let fromTarball;
const packed = () => (fromTarball ??= install(tarball(), "jest", "yaml"));

test.each([
  ["npm pack", packed],
  ["a git URL", () => install(repository())],
])(
  "installed from %s, the README's program compiles and renders as CommonJS and as ESM",
  (_, installed) => {
    const folder = installed();

    const [commonJs, esm] = ["commonjs", "module"].map((type) => {
      writeFiles(join(folder, type), {
        "package.json": JSON.stringify({ type }),
        "Pulumi.yaml": "name: team\nruntime: nodejs\n",
        "index.ts": README_PROGRAM,
      });
      succeed(
        folder,
        "npx",
        "tsc",
        "--noEmit",
        "--strict",
        "--skipLibCheck",
        "--module",
        "nodenext",
        `${type}/index.ts`,
      );
      succeed(folder, "npx", "flink-hudi", "render", type, "--out", `${type}/out`);
      return filesIn(join(folder, type, "out"));
    });

    expect(commonJs["lake.ticket-ingest.flinkdeployment.yaml"]).toContain("flinkVersion: v1_20");
    expect(esm).toEqual(commonJs);
    expect(existsSync(join(folder, "node_modules/pulumi-flink-hudi/runtime/Dockerfile"))).toBe(true);
    expect(existsSync(join(folder, "node_modules/pulumi-flink-hudi/node_modules/@pulumi"))).toBe(false);
  },
  900_000,
);

test("from the packed package, the testing helper has types, and runs an example's own jest tests", () => {
  const folder = join(packed(), "team");
  writeFiles(folder, {
    "package.json": "{}",
    "types.ts": `import { diffStacks, renderStack, type Verdict } from "pulumi-flink-hudi/testing";
      export const verdict: Promise<Verdict> = renderStack().then((stack) => diffStacks(stack, stack).verdict);
      // @ts-expect-error
      void renderStack({ stack: 1 });`,
    "module.mjs": 'import { diffStacks, renderStack } from "pulumi-flink-hudi/testing";',
  });
  cpSync(join(CHECKOUT, "examples/cdc-tables"), folder, { recursive: true });

  // Pulumi's templates resolve modules in the older way, which ignores a package's exports.
  for (const module of ["nodenext", "commonjs"]) {
    succeed(
      folder,
      "npx",
      "tsc",
      "--noEmit",
      "--strict",
      "--skipLibCheck",
      "--target",
      "es2022",
      "--module",
      module,
      "types.ts",
    );
  }
  succeed(folder, process.execPath, "module.mjs");
  expect(JSON.parse(succeed(folder, "npx", "jest", "--json"))).toMatchObject({ numPassedTests: 4, numTotalTests: 4 });
}, 900_000);

test("the declarations for old compilers name every export", () => {
  const declared = [...readFileSync(join(CHECKOUT, "types/legacy.d.ts"), "utf8").matchAll(/const (\w+)/g)];
  expect(declared.map(([, name]) => name).sort()).toEqual(Object.keys(library).sort());
});
