import type { Command } from "commander";
import { didYouMean } from "../../util/suggest";
import type { Explained } from "../../rules/engine/explanation";
import { CommandError } from "../exit";

/** People remember the part after the slash, and not always the group. */
function suggestion(id: string, ids: readonly string[]): string {
  const name = id.toLowerCase().replace(/.*\//, "");
  const sameName = ids.filter((each) => each.endsWith(`/${name}`)).map((each) => JSON.stringify(each));
  return sameName.length > 0 ? ` Did you mean ${sameName.join(" or ")}?` : didYouMean(id, ids);
}

function listing(rules: readonly Explained[]): string {
  const width = Math.max(...rules.map(({ id }) => id.length));
  return rules.map(({ id, level, summary }) => `${id.padEnd(width)}  ${level.padEnd(13)}  ${summary}`).join("\n");
}

async function explain(id: string | undefined): Promise<string> {
  const { EXPLAINED, LEVEL_MEANINGS } = await import("../../rules/engine/explanation.js");
  if (id === undefined) return listing(EXPLAINED);
  const rule = EXPLAINED.find((each) => each.id === id);
  if (!rule) {
    const ids = EXPLAINED.map((each) => each.id);
    throw new CommandError(
      `There is no rule ${JSON.stringify(id)}.${suggestion(id, ids)} \`flink-hudi explain\` lists them all.`,
    );
  }
  const parts = { Level: `${rule.level}. ${LEVEL_MEANINGS[rule.level]}.`, Why: rule.reason, Fix: rule.fix };
  const lines = Object.entries(parts).flatMap(([label, text]) => (text ? `${`${label}:`.padEnd(7)}${text}` : []));
  return [`${rule.id}: ${rule.summary}`, "", ...lines].join("\n");
}

export function addExplainCommand(program: Command): void {
  program
    .command("explain")
    .description("Say what a rule asks, why, and how to meet it.")
    .argument("[rule]", "a rule's id, such as hudi/primary-key (default: list them all)")
    .addHelpText("after", "\nExits 2 when there is no such rule.")
    .action(async (id: string | undefined) => console.log(await explain(id)));
}
