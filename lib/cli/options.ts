/** What several commands' options share. */
import type { Command } from "commander";

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Starts the group of options that apply with `--planner`. */
export function withPlannerOptions(command: Command, what: string): Command {
  return command
    .option("--planner", `${what}; needs Java, and no cluster`, false)
    .optionsGroup("With --planner:")
    .option("--maven-url <url>", "the Maven repository for the planner's jars (default: MAVEN_URL, else Maven Central)")
    .option("--jars <folder>", "connectors, functions, or the planner's own jars; may be repeated", repeated);
}
