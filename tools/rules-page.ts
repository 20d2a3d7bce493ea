/** `npm run build:rules` writes docs/rules.md from the rules themselves. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { EXPLAINED, type Explained, LEVEL_MEANINGS } from "../lib/rules/engine/explanation";

export const RULES_PAGE = join(__dirname, "..", "docs", "rules.md");

const INTRODUCTION = `# Rules

<!-- Generated from lib/rules by \`npm run build:rules\`. -->

Each rule says what must hold, why, and how to fix it. The same rules check components and [SQL scripts](check.md), after
every override, hint and \`SET\` is applied. \`flink-hudi explain <rule>\` prints one.

A wrong argument makes a constructor throw an \`ArgumentError\`, whose \`problems\` are each \`{ path, message }\`. A broken rule
throws a \`RuleViolationError\`, whose \`findings\` are each \`{ rule, level, subject, message, fix }\`.

| Level | Meaning |
|---|---|
${Object.entries(LEVEL_MEANINGS)
  .map(([level, meaning]) => `| \`${level}\` | ${meaning} |`)
  .join("\n")}

Some rules need a [fact](facts.md), such as a table's row count. A preview names the rules that lack one.
[Waivers](waivers.md) covers exceptions, stricter levels and your own rules. [Options](options.md) and [Sizing](sizing.md)
have the data and formulas.

The \`change/\` rules, and those that look for a table's CronJob, run later: at the program's next \`await\` or its
end. If one fails, nothing declared since the previous \`await\` is deployed. Under \`pulumi.runtime.setMocks\` the failure
is logged, and those resources never resolve.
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
