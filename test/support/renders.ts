/** Renders in this process, under mocks, which is many times faster than the command. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildReport } from "../../lib/cli/diff/build-report";
import { readBefore } from "../../lib/cli/diff/command";
import { readRender } from "../../lib/cli/diff/read-render";
import { renderedFiles } from "../../lib/cli/render/files";
import { NOTES_VARIABLE } from "../../lib/formats/render/notes";
import { deploy, pipeline } from "./pipeline";
import { folderWith } from "./project";

/** The folder that a render of this program would write. It takes a function, or changes to the README's pipeline. */
export async function renderFolder(program, { missing = [], stack = "prod" } = {}) {
  const file = (process.env[NOTES_VARIABLE] = join(folderWith({ notes: "" }), "notes"));
  try {
    const { registered } = await deploy(typeof program === "function" ? program : () => pipeline(program), {
      preview: true,
    });
    const evaluation = {
      resources: registered.map(({ type, name, inputs }) => ({ type, name, properties: inputs })),
      notes: readFileSync(file, "utf8")
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line)),
      outputs: {},
      missing,
    };
    return folderWith(Object.fromEntries(renderedFiles(evaluation, { name: "team", stack })));
  } finally {
    delete process.env[NOTES_VARIABLE];
  }
}

export const reportOf = (before, after) => buildReport(readBefore(before), readRender(after));

export const diffOf = async (first, second) => reportOf(await renderFolder(first), await renderFolder(second));
