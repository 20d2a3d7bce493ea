/** A program that loads the package twice. */
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, flinkHudi, project, README_PROGRAM } from "../support/project";

/** Renders the README's program with one component from a second copy, in which `edit` may change the shared code. */
function renderWith(component, more = "", edit = (code) => code) {
  const program = README_PROGRAM.replace(`new ${component}`, `new (require("./copy/dist").${component})`);
  const folder = project({ "index.ts": program + more });
  cpSync(join(CHECKOUT, "dist"), join(folder, "copy/dist"), { recursive: true });
  for (const name of ["node_modules", "runtime"]) symlinkSync(join(CHECKOUT, name), join(folder, "copy", name));
  const file = join(folder, "copy/dist/components/lifecycle/shared.js");
  writeFileSync(file, edit(readFileSync(file, "utf8")));
  return flinkHudi(folder, "render", "--out", "out");
}

test("copies of one release work together, and their rules see each other's components", () => {
  const rival = `new FlinkSqlJob("rival", { platform, sources: [source], sinks: [table], sql: "INSERT INTO dwd_ticket SELECT * FROM ods_ticket" });`;

  expect(renderWith("FlinkSqlJob")).toMatchObject({ status: 0 });
  expect(renderWith("FlinkSqlJob", rival)).toMatchObject({
    status: 1,
    output: expect.stringContaining("hudi/single-writer"),
  });
});

test.each(["FlinkPlatform", "FlinkSqlJob"])("a %s of a release that shares in another way is refused", (component) => {
  const { status, output } = renderWith(component, "", (code) =>
    code.replace(/SHARING_VERSION = \d+/, "SHARING_VERSION = 0"),
  );

  expect(status).not.toBe(0);
  expect(output).toContain('Find them with "npm ls pulumi-flink-hudi"');
});
