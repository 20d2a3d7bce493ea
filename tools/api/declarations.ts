/** The package's public declarations and their doc comments, as the TypeScript compiler reads them. */
import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";

export const CHECKOUT = resolve(__dirname, "../..");
export const API_FOLDER = join(CHECKOUT, "docs", "api");

export type Declaration = (
  ts.ClassDeclaration | ts.FunctionDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration
) & { readonly name: ts.Identifier };

export interface Doc {
  /** The comment, without its default. */
  readonly text: string;
  /** What holds when the field is left out: the words after "Default:", or a last sentence that starts "Required". */
  readonly omitted?: string;
  readonly tags: readonly string[];
}

/** The reference prints other packages' types by name, so they are not loaded: that would take most of the time. */
function programOf(entries: readonly string[]): ts.Program {
  const options = { strict: true, types: [], lib: ["lib.es2022.d.ts"], module: ts.ModuleKind.Node16 };
  const host = ts.createCompilerHost(options, true);
  host.resolveModuleNameLiterals = (names, from) =>
    names.map(({ text }) =>
      text.startsWith(".") ? ts.resolveModuleName(text, from, options, host) : { resolvedModule: undefined },
    );
  return ts.createProgram(entries, options, host);
}

function isDeclaration(node: ts.Node): node is Declaration {
  const isType = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  return isType || ts.isClassDeclaration(node) || ts.isFunctionDeclaration(node);
}

/** One line of Markdown, whose relative links lead from the reference's folder to where they led from the source. */
function markdown(comment: ts.JSDoc["comment"], node: ts.Node): string {
  const from = dirname(node.getSourceFile().fileName);
  return (ts.getTextOfJSDocComment(comment) ?? "")
    .replace(/\s+/g, " ")
    .replace(/(?<=\]\()\.[^)]*/g, (path) => relative(API_FOLDER, resolve(from, path)).replaceAll("\\", "/"));
}

export function docOf(node: ts.Node): Doc {
  const doc = ts.getJSDocCommentsAndTags(node).filter(ts.isJSDoc).at(-1);
  const whole = markdown(doc?.comment, node);
  const match = /(?:^|(?<=\.) )(?:Default: |(?=Required ))(.*?)\.?$/.exec(whole);
  const tags = (doc?.tags ?? []).map((tag) => {
    const comment = markdown(tag.comment, node);
    return ts.isJSDocParameterTag(tag) ? `\`${tag.name.getText()}\`: ${comment}` : `Throws ${thrown(comment)}`;
  });
  return { text: whole.slice(0, match?.index), omitted: match?.[1], tags };
}

const thrown = (comment: string): string => comment.replace(/^\w+Error$/, "`$&`.");

export type Field = ts.PropertySignature | ts.MethodSignature;

export class Declarations {
  private readonly program: ts.Program;
  private readonly checker: ts.TypeChecker;

  constructor(entries: readonly string[]) {
    this.program = programOf(entries);
    this.checker = this.program.getTypeChecker();
  }

  /** Each export, with the name that it is imported by. */
  exportsOf(entry: string): Map<Declaration, string> {
    const module = this.checker.getSymbolAtLocation(this.program.getSourceFile(entry)!)!;
    return new Map(this.checker.getExportsOfModule(module).map((each) => [this.declarationOf(each)!, each.name]));
  }

  /** What a type's name stands for, if this package declares it. A type parameter stands for its constraint. */
  named({ typeName }: ts.TypeReferenceNode): Declaration | undefined {
    const symbol = this.checker.getSymbolAtLocation(typeName);
    const constraint = symbol?.declarations?.find(ts.isTypeParameterDeclaration)?.constraint;
    return constraint && ts.isTypeReferenceNode(constraint) ? this.named(constraint) : this.declarationOf(symbol);
  }

  /** The fields of an object type, with those that it inherits or picks. None for any other type, such as a union. */
  fieldsOf(declaration: Declaration): Field[] {
    const type = this.checker.getTypeAtLocation(declaration.name);
    if (!(type.flags & ts.TypeFlags.Object)) return [];
    return type
      .getProperties()
      .flatMap((property) => property.declarations?.[0] ?? [])
      .filter((field) => ts.isPropertySignature(field) || ts.isMethodSignature(field));
  }

  /** The package's declarations that these types name, at any depth. */
  mentionedIn(nodes: readonly (ts.Node | undefined)[]): Declaration[] {
    const found = new Set<Declaration>();
    const visit = (node: ts.Node): void => {
      const declaration = ts.isTypeReferenceNode(node) && this.named(node);
      if (declaration) found.add(declaration);
      ts.forEachChild(node, visit);
    };
    for (const node of nodes) if (node) visit(node);
    return [...found];
  }

  private declarationOf(symbol: ts.Symbol | undefined): Declaration | undefined {
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    const found = target?.declarations?.find(isDeclaration);
    return found && !this.program.isSourceFileDefaultLibrary(found.getSourceFile()) ? found : undefined;
  }
}

export type Callable = ts.FunctionDeclaration | ts.ConstructorDeclaration | ts.MethodDeclaration;

const isPublic = (node: ts.Declaration): boolean =>
  !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);

/** A function itself, or a class's constructor and public methods. */
export function callablesOf(declaration: Declaration): Callable[] {
  if (ts.isFunctionDeclaration(declaration)) return [declaration];
  if (!ts.isClassDeclaration(declaration)) return [];
  return declaration.members
    .filter((each) => ts.isConstructorDeclaration(each) || ts.isMethodDeclaration(each))
    .filter(isPublic);
}

/** A class's public properties, with those that its constructor's parameters declare. */
export function propertiesOf(declaration: Declaration): (ts.PropertyDeclaration | ts.ParameterDeclaration)[] {
  if (!ts.isClassDeclaration(declaration)) return [];
  const parameters = declaration.members.find(ts.isConstructorDeclaration)?.parameters ?? [];
  return [
    ...declaration.members.filter(ts.isPropertyDeclaration),
    ...parameters.filter((each) => ts.isParameterPropertyDeclaration(each, each.parent)),
  ].filter(isPublic);
}
