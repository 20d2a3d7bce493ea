/** `npm run build:api` writes docs/api from the doc comments, and fails if an argument lacks one. */
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { API_FOLDER } from "./declarations";
import { layOut } from "./layout";
import { apiPages } from "./markdown";
import { undocumented } from "./undocumented";

const layout = layOut();
const pages = apiPages(layout);
rmSync(API_FOLDER, { recursive: true, force: true });
mkdirSync(API_FOLDER);
for (const [name, text] of Object.entries(pages)) writeFileSync(join(API_FOLDER, name), text);

for (const problem of undocumented(layout)) {
  console.error(problem);
  process.exitCode = 1;
}
