/**
 * What users program against. A release may add to these snapshots. It may not remove a line, rename one, or make an
 * argument required. The rules' ids are pinned in test/rules/catalogue.test.ts.
 */
import { join } from "node:path";
import ts from "typescript";
import { CHECKOUT, filesIn, flinkHudi, folderWith } from "../support/project";

const DIST = join(CHECKOUT, "dist");

/** The names that a module exports, and the declarations of those and of all that they refer to in the package. */
function surfaceOf(entry) {
  const program = ts.createProgram([join(DIST, entry)], { module: ts.ModuleKind.Node16, types: [] });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const declarations = new Set();

  function follow(symbol) {
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const found of target?.declarations ?? []) {
      const node = ts.isVariableDeclaration(found) ? found.parent.parent : found;
      if (
        !node.parent ||
        !ts.isSourceFile(node.parent) ||
        !node.parent.fileName.startsWith(DIST) ||
        declarations.has(node)
      )
        continue;
      declarations.add(node);
      visit(node);
    }
  }
  function visit(node) {
    if (ts.isIdentifier(node)) follow(checker.getSymbolAtLocation(node));
    ts.forEachChild(node, visit);
  }

  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(join(DIST, entry))));
  exported.forEach(follow);
  const texts = [...declarations].map((node) =>
    printer.printNode(ts.EmitHint.Unspecified, node, node.parent).replace(/^(export )?(declare )?/, ""),
  );
  return { names: exported.map(({ name }) => name).sort(), declarations: texts.sort().join("\n") };
}

test.each(["index.d.ts", "cli/testing.d.ts"])("%s", (entry) => {
  const { names, declarations } = surfaceOf(entry);

  expect(names).toMatchSnapshot("exports");
  expect(declarations).toMatchSnapshot("declarations");
});

test("the commands and their flags", () => {
  const helpOf = (...command) => flinkHudi(CHECKOUT, ...command, "--help").stdout;
  const commands = helpOf()
    .split("Commands:")[1]
    .match(/(?<=^ {2})\w+/gm)
    .filter((name) => name !== "help");
  const usages = commands.map((name) => helpOf(name).match(/^Usage: .*|(?<=^ {2})-\S+( \S+)?/gm));

  expect(usages).toMatchSnapshot();
});

test("the files of a render, and the fields of its findings", () => {
  const out = folderWith();
  flinkHudi(CHECKOUT, "render", "--out", out);
  const files = filesIn(out);
  const findings = JSON.parse(files["findings.json"]);

  expect(Object.keys(files).map((name) => name.replace(/-[\da-f]{12}\./, "-<hash>."))).toMatchSnapshot();
  expect([Object.keys(findings), Object.keys(findings.findings[0])]).toMatchSnapshot();
});
