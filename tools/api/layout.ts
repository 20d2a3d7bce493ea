/** Which page of the reference has each declaration, and which declarations users write as arguments. */
import { join } from "node:path";
import ts from "typescript";
import { callablesOf, CHECKOUT, type Declaration, Declarations, propertiesOf } from "./declarations";

export interface Page {
  readonly file: string;
  readonly title: string;
  /** Absent on a component's page, which opens with the class's own comment. */
  readonly summary?: string;
  readonly declarations: readonly Declaration[];
}

export interface Layout {
  readonly source: Declarations;
  readonly pages: readonly Page[];
  readonly argumentTypes: ReadonlySet<Declaration>;
  readonly exportedAs: ReadonlyMap<Declaration, string>;
}

export const ENTRIES = { main: join(CHECKOUT, "lib/index.ts"), testing: join(CHECKOUT, "lib/cli/testing.ts") };

export const isComponent = (declaration: Declaration): boolean =>
  ts.isClassDeclaration(declaration) &&
  declaration.heritageClauses?.[0]?.types[0]?.getText() === "pulumi.ComponentResource";

const isContract = ({ name }: Declaration): boolean => name.text.endsWith("Contract");
const isType = (each: Declaration): boolean => ts.isInterfaceDeclaration(each) || ts.isTypeAliasDeclaration(each);
const byName = (a: Declaration, b: Declaration): number => (a.name.text < b.name.text ? -1 : 1);
const parametersOf = (each: Declaration): ts.Node[] => callablesOf(each).flatMap(({ parameters }) => [...parameters]);

/** The types that a declaration's own section shows. */
export function partsOf(source: Declarations, declaration: Declaration): (ts.Node | undefined)[] {
  if (!isType(declaration)) {
    const typed = [...propertiesOf(declaration), ...callablesOf(declaration)];
    return [...parametersOf(declaration), ...typed.map(({ type }) => type)];
  }
  const fields = source.fieldsOf(declaration);
  return fields.length === 0 && ts.isTypeAliasDeclaration(declaration) ? [declaration.type] : fields;
}

/** The types that can be reached from these nodes, each followed by those that it names. */
function reach(
  source: Declarations,
  nodes: readonly (ts.Node | undefined)[],
  enters: (type: Declaration) => boolean,
  found = new Set<Declaration>(),
): Set<Declaration> {
  for (const type of source.mentionedIn(nodes).filter(isType).filter(enters)) {
    if (!found.has(type)) reach(source, partsOf(source, type), enters, found.add(type));
  }
  return found;
}

/** A type goes on the page of the only component that takes it. Those that several take share a page. */
export function layOut(entries = ENTRIES): Layout {
  const source = new Declarations(Object.values(entries));
  const exported = { main: source.exportsOf(entries.main), testing: source.exportsOf(entries.testing) };
  const [main, testing] = [[...exported.main.keys()].sort(byName), [...exported.testing.keys()]];
  const withTypes = (roots: readonly Declaration[], enters: (type: Declaration) => boolean): Declaration[] => [
    ...new Set(roots.flatMap((root) => [root, ...reach(source, partsOf(source, root), enters)])),
  ];
  const noContract = (type: Declaration): boolean => !isContract(type);
  const values = main.filter((each) => !isType(each));
  const everything = withTypes(main, () => true);

  const own = [
    ...values.filter(isComponent).map((component) => ({
      file: `${component.name.text.replace(/\B[A-Z]/g, "-$&").toLowerCase()}.md`,
      title: component.name.text,
      declarations: withTypes([component], noContract),
    })),
    {
      file: "functions.md",
      title: "Functions and errors",
      summary: "What the package exports besides its components.",
      declarations: withTypes(
        values.filter((each) => !isComponent(each)),
        noContract,
      ),
    },
  ];
  const pagesWith = (each: Declaration): number => own.filter(({ declarations }) => declarations.includes(each)).length;
  const pages: Page[] = [
    ...own.map((page) => ({ ...page, declarations: page.declarations.filter((each) => pagesWith(each) === 1) })),
    {
      file: "types.md",
      title: "Shared types",
      summary: "The types that several components take.",
      declarations: everything.filter((each) => pagesWith(each) > 1).sort(byName),
    },
    {
      file: "contracts.md",
      title: "Contracts",
      summary: "Components as JSON: what a stack exports to other stacks, and what a platform's own rules receive.",
      declarations: everything.filter((each) => pagesWith(each) === 0),
    },
    {
      file: "testing.md",
      title: "pulumi-flink-hudi/testing",
      summary: "A stack's render and diff as data, for your own tests.",
      declarations: withTypes([...testing.filter((each) => !isType(each)), ...testing], () => true).filter(
        (each) => !everything.includes(each),
      ),
    },
  ];

  // A contract or a rendered stack can be passed too, but the package makes it, and no user writes its fields.
  const results = [...values, ...testing].flatMap((each) => callablesOf(each).map(({ type }) => type));
  const made = source.mentionedIn(results);
  const taken = [...values.filter((each) => isComponent(each) || ts.isFunctionDeclaration(each)), ...testing];
  const argumentTypes = reach(source, taken.flatMap(parametersOf), (type) => noContract(type) && !made.includes(type));
  return { source, pages, argumentTypes, exportedAs: new Map([...exported.main, ...exported.testing]) };
}
