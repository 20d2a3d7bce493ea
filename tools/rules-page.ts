/** `npm run build:rules` writes docs/rules.md from the rules themselves. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { EXPLAINED, type Explained, LEVEL_MEANINGS } from "../lib/rules/engine/explanation";

export const RULES_PAGE = join(__dirname, "..", "docs", "rules.md");

const INTRODUCTION = `# Rules

<!-- Generated from lib/rules by \`npm run build:rules\`. -->

The same rules judge components and [SQL scripts](check.md). They see the effective options, after every override, hint and
\`SET\`, under any spelling. \`flink-hudi explain <rule>\` prints one of them.

Components check their arguments as they are constructed. A wrong argument throws an \`ArgumentError\`, whose \`problems\`
each have a \`path\` and a \`message\`. A broken rule throws a \`RuleViolationError\`, whose \`findings\` are each
\`{ rule, level, subject, message, fix }\`.

| Level | Meaning |
|---|---|
${Object.entries(LEVEL_MEANINGS)
  .map(([level, meaning]) => `| \`${level}\` | ${meaning} |`)
  .join("\n")}

A preview sums up the rules that lack a [fact](facts.md) in one line.
[Waivers](waivers.md) says how to make an exception, raise a level and add a rule. [Options](options.md) and [Sizing](sizing.md)
have the data and the formulas behind those rules.

Rules that ask for at least one of something, and the change rules, run when the program next yields. Their failure stops
the deployment before the objects that were declared since the last \`await\` are registered. Under \`pulumi.runtime.setMocks\`
it is logged, and those objects never resolve.
`;

/** Rules put code in backticks. All else stays text, whatever Markdown would make of it. */
function escaped(text: string): string {
  return text.replace(/(`[^`]*`)|[\\`*<[\]]|(?<!\w)_|_(?!\w)/g, (mark, code?: string) => code ?? `\\${mark}`);
}

function section({ id, level, summary, reason, fix }: Explained): string {
  return `### ${id}\n\n\`${level}\`: ${escaped(summary)}\n\n- **Why:** ${escaped(reason)}\n- **Fix:** ${escaped(fix)}\n`;
}

export function rulesPage(): string {
  const groups = [...new Set(EXPLAINED.map(({ id }) => id.split("/")[0]!))];
  const rulesOf = (group: string): Explained[] => EXPLAINED.filter(({ id }) => id.startsWith(`${group}/`));
  const contents = `The groups: ${groups.map((group) => `[${group}](#${group})`).join(", ")}.\n`;
  const body = groups.flatMap((group) => [`## ${group}\n`, ...rulesOf(group).map(section)]);
  return [INTRODUCTION, contents, ...body].join("\n");
}

if (require.main === module) writeFileSync(RULES_PAGE, rulesPage());
