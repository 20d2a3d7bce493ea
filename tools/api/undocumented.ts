/** What the reference would leave a user to guess. */
import { relative } from "node:path";
import ts from "typescript";
import { callablesOf, CHECKOUT, docOf, type Field } from "./declarations";
import type { Layout } from "./layout";

const ADVICE = 'End its comment with "Default: ...", or with a sentence that starts "Required" and says when.';

function place(node: ts.NamedDeclaration): string {
  return `${relative(CHECKOUT, node.getSourceFile().fileName)}: ${node.name!.getText()}`;
}

/** A field with one possible value, such as `type: "bucket"`, only tells the members of a union apart. */
const isTag = ({ type }: Field): boolean => type !== undefined && ts.isLiteralTypeNode(type);

function problemsOf(field: Field): string[] {
  const { text, omitted } = docOf(field);
  if (!text && !isTag(field)) return [`${place(field)} has no doc comment that says what it is.`];
  const needsDefault = field.questionToken && ts.isPropertySignature(field);
  return needsDefault && !omitted ? [`${place(field)} is optional, and names no default. ${ADVICE}`] : [];
}

/** In a union, the comment on a member explains its required fields. An optional one needs its own, for the default. */
function optionalWithin(node: ts.Node): Field[] {
  const found: Field[] = ts.isPropertySignature(node) && node.questionToken ? [node] : [];
  ts.forEachChild(node, (child) => void found.push(...optionalWithin(child)));
  return found;
}

/** One sentence for each public class, function, method or argument whose doc comment is missing or lacks a default. */
export function undocumented({ source, pages, argumentTypes }: Layout): string[] {
  const values = pages
    .flatMap(({ declarations }) => declarations)
    .flatMap((each): ts.NamedDeclaration[] => [...(ts.isClassDeclaration(each) ? [each] : []), ...callablesOf(each)])
    .filter((each) => each.name && !docOf(each).text);
  const fields = new Set(
    [...argumentTypes].flatMap((type) => {
      const own = source.fieldsOf(type);
      return own.length > 0 ? own : optionalWithin(type);
    }),
  );
  return [...values.map((each) => `${place(each)} has no doc comment.`), ...[...fields].flatMap(problemsOf)];
}
