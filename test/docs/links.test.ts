/** The docs are read in node_modules too, so a link may lead only to what the package has. */
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import Slugger from "github-slugger";
import MarkdownIt from "markdown-it";
import { CHECKOUT, run } from "../support/project";

function parse(text) {
  const tokens = new MarkdownIt({ html: true }).parse(text, {});
  const slugger = new Slugger();
  const headings = tokens.filter((_, at) => tokens[at - 1]?.type === "heading_open");
  return {
    anchors: headings.map(({ children }) => slugger.slug(children.map(({ content }) => content).join(""))),
    links: tokens
      .flatMap(({ children }) => children ?? [])
      .flatMap((each) => each.attrGet("href") ?? each.attrGet("src") ?? []),
  };
}

/** @param read Gives the text of one of the files. */
function brokenLinks(files, read) {
  const pages = new Map(files.filter((file) => file.endsWith(".md")).map((file) => [file, parse(read(file))]));
  const leadsSomewhere = (from, link) => {
    const [path, anchor] = link.split("#").map(decodeURIComponent);
    const target = path ? posix.join(posix.dirname(from), path) : from;
    if (anchor !== undefined) return pages.get(target)?.anchors.includes(anchor);
    return files.some((file) => file === target || file.startsWith(posix.join(target, "/")));
  };
  return [...pages].flatMap(([file, { links }]) =>
    links.filter((link) => !URL.canParse(link) && !leadsSomewhere(file, link)).map((link) => `${file}: ${link}`),
  );
}

test("every link and anchor in the packed files leads to a packed file", () => {
  const [{ files }] = JSON.parse(run(CHECKOUT, "npm", "pack", "--dry-run", "--json", "--ignore-scripts").stdout);
  const paths = files.map(({ path }) => path);

  expect(paths).toEqual(expect.arrayContaining(["README.md", "docs/getting-started.md", "docs/api/README.md"]));
  expect(brokenLinks(paths, (file) => readFileSync(join(CHECKOUT, file), "utf8"))).toEqual([]);
});

test("a missing file, folder or heading is found, and code is no link", () => {
  const files = {
    "README.md":
      "[a](docs/a.md#the-restore-line) [b](docs) [c](doc) [d](docs/a.md#code) `[e](e.md)` [f](https://example.com)",
    "docs/a.md":
      "## The `restore` line\n\n| [g](../README.md) | [h](b.md) | [i](#gone) |\n|---|---|---|\n\n```\n# code\n```",
  };

  expect(brokenLinks(Object.keys(files), (file) => files[file])).toEqual([
    "README.md: doc",
    "README.md: docs/a.md#code",
    "docs/a.md: b.md",
    "docs/a.md: #gone",
  ]);
});
