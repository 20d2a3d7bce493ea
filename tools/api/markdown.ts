/** The reference's pages as Markdown. */
import ts from "typescript";
import { type Callable, callablesOf, type Declaration, docOf, type Field, propertiesOf } from "./declarations";
import { isComponent, type Layout, type Page } from "./layout";

const NOTICE = "<!-- Generated from the doc comments in lib by `npm run build:api`. -->";

const INTRODUCTION = `Every argument, with its type and its default. \`Input<string>\` and \`Text\` take a string or a Pulumi Output of
one. Every other type takes plain values only. \`Name\` is the name of one of the table's columns. The [guides](../../README.md#documentation) have examples.`;

const printer = ts.createPrinter({ removeComments: true });

function oneLine(node: ts.Node): string {
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  return text.replace(/\s+/g, " ").replace(/\breadonly |\bpulumi\.|;(?= })/g, "");
}

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [line(heads), `|${"---|".repeat(heads.length)}`, ...rows.map(line)].join("\n");
}

const code = (text: string): string => `\`\`\`ts\n${text}\n\`\`\``;
const paragraphs = (...parts: (string | false)[]): string => parts.filter(Boolean).join("\n\n");

/** The fields of the objects that are written out inside a type, as in `{ rows: number } | false`. */
function inlineFields(type: ts.TypeNode | undefined): ts.PropertySignature[] {
  if (type && ts.isUnionTypeNode(type)) return type.types.flatMap(inlineFields);
  return type && ts.isTypeLiteralNode(type) ? type.members.filter(ts.isPropertySignature) : [];
}

class PageWriter {
  constructor(
    private readonly layout: Layout,
    private readonly page: Page,
  ) {}

  write(): string {
    const { title, summary, declarations } = this.page;
    const sections = declarations.map((each) =>
      isComponent(each)
        ? this.component(each)
        : paragraphs(`## ${each.name.text}`, this.section(each), this.importNote(each)),
    );
    return `${paragraphs(`# ${title}`, NOTICE, summary ?? false, ...sections)}\n`;
  }

  private importNote(declaration: Declaration): string | false {
    const name = this.layout.exportedAs.get(declaration);
    return name !== declaration.name.text && (name ? `Exported as \`${name}\`.` : "This name is not exported.");
  }

  private link(text: string, target: Declaration): string {
    const { file } = this.layout.pages.find(({ declarations }) => declarations.includes(target))!;
    return `[\`${text}\`](${file === this.page.file ? "" : file}#${target.name.text.toLowerCase()})`;
  }

  private type(node: ts.TypeNode): string {
    if (ts.isUnionTypeNode(node)) return node.types.map((each) => this.type(each)).join(" | ");
    if (ts.isParenthesizedTypeNode(node)) return this.type(node.type);
    if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword) return this.type(node.type);
    if (ts.isArrayTypeNode(node)) return `array of ${this.type(node.elementType)}`;
    const { source } = this.layout;
    const named = ts.isTypeReferenceNode(node) && source.named(node);
    if (named) return this.link(named.name.text, named);
    const [mentioned] = source.mentionedIn([node]);
    return mentioned ? this.link(oneLine(node), mentioned) : `\`${oneLine(node)}\``;
  }

  /** A field's row, and one for each documented field inside it. */
  private rows(field: Field, isArgument: boolean, prefix = ""): string[][] {
    const name = prefix + field.name.getText();
    const { text, omitted } = docOf(field);
    const type = this.type(field.type!);
    const shown = ts.isMethodSignature(field)
      ? `a function of ${this.type(field.parameters[0]!.type!)} to ${type}`
      : type;
    const row = isArgument
      ? [`\`${name}\``, shown, text, field.questionToken ? (omitted ?? "") : "Required"]
      : [`\`${name}${field.questionToken ? "?" : ""}\``, shown, omitted ? `${text} Default: ${omitted}.` : text];
    const inner = inlineFields(field.type).filter((each) => docOf(each).text || docOf(each).omitted);
    return [row, ...inner.flatMap((each) => this.rows(each, isArgument, `${name}.`))];
  }

  private uses(nodes: readonly (ts.Node | undefined)[]): string | false {
    const links = this.layout.source.mentionedIn(nodes).map((each) => this.link(each.name.text, each));
    return links.length > 0 && `See ${links.join(", ")}.`;
  }

  private callable(owner: Declaration, callable: Callable): string {
    const isStatic = ts.getCombinedModifierFlags(callable) & ts.ModifierFlags.Static;
    const name = ts.isConstructorDeclaration(callable)
      ? `new ${owner.name.text}`
      : `${isStatic ? `${owner.name.text}.` : ""}${callable.name!.getText()}`;
    const given = callable.parameters.filter((each) => each.name.getText() !== "this");
    const parameters = given.map(
      (each) => `${each.name.getText()}${each.questionToken || each.initializer ? "?" : ""}: ${oneLine(each.type!)}`,
    );
    const signature = `${name}(${parameters.join(", ")})${callable.type ? `: ${oneLine(callable.type)}` : ""}`;
    const { text, tags } = docOf(callable);
    return paragraphs(code(signature), text, ...tags, this.uses([...given, callable.type]));
  }

  private properties(declaration: Declaration): string {
    const rows = propertiesOf(declaration).map((each) => [
      `\`${each.name.getText()}\``,
      this.type(each.type!),
      docOf(each).text,
    ]);
    return table(["Property", "Type", "Meaning"], rows);
  }

  private component(declaration: Declaration): string {
    const members = callablesOf(declaration).map((each) =>
      paragraphs(`## ${each.name?.getText() ?? "Constructor"}`, this.callable(declaration, each)),
    );
    return paragraphs(docOf(declaration).text, this.properties(declaration), ...members);
  }

  private section(declaration: Declaration): string {
    if (ts.isFunctionDeclaration(declaration)) return this.callable(declaration, declaration);
    const { text } = docOf(declaration);
    if (ts.isClassDeclaration(declaration))
      return paragraphs(text, propertiesOf(declaration).length > 0 && this.properties(declaration));

    const fields = this.layout.source.fieldsOf(declaration);
    // A union is shown as it is written, since the comments on its members are part of it.
    if (fields.length === 0)
      return paragraphs(text, code(declaration.getText().replace(/^export /, "")), this.uses([declaration]));
    const isArgument = this.layout.argumentTypes.has(declaration);
    const requiredFirst = [...fields].sort((a, b) => Number(!!a.questionToken) - Number(!!b.questionToken));
    const rows = (isArgument ? requiredFirst : fields).flatMap((field) => this.rows(field, isArgument));
    return paragraphs(text, table(["Field", "Type", "Meaning", ...(isArgument ? ["Default"] : [])], rows));
  }
}

/** The text of each file in docs/api, by its name. */
export function apiPages(layout: Layout): Record<string, string> {
  const rows = layout.pages.map(({ file, title, summary, declarations }) => [
    `[${title}](${file})`,
    summary ?? docOf(declarations[0]!).text,
  ]);
  return {
    "README.md": `${paragraphs("# API reference", NOTICE, INTRODUCTION, table(["Page", "Topic"], rows))}\n`,
    ...Object.fromEntries(layout.pages.map((page) => [page.file, new PageWriter(layout, page).write()])),
  };
}
