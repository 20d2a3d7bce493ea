import { type Command, Option } from "commander";
import type { AuditOptions } from "./audit/command";
import type { DiffOptions } from "./diff/command";
import { repeated, withJarOptions, withPlannerOptions } from "./options";
import type { RenderOptions } from "./render/render";
import type { RunOptions } from "./run/command";
import type { LiveOptions } from "./live-stack";

function withStackOptions(command: Command): Command {
  return command
    .option("--stack <name>", "the stack whose configuration to use (default: the only one, or dev)")
    .option("--inputs <file>", "other stacks' outputs and the results of invokes, as YAML or JSON")
    .option("--config <key=value>", "a configuration value, laid over the stack's; may be repeated", repeated);
}

function addRunCommand(program: Command): void {
  const steps: string[][] = [[]];
  const command = program
    .command("run")
    .description("Run a job's SQL on sample records, and print its tables. Needs Java, and no cluster.")
    .argument("[project]", "the folder with Pulumi.yaml", ".")
    .requiredOption("--job <name>", "the FlinkSqlJob")
    .option("--rows <table=file.jsonl>", "a source's records, or the rows that a table starts with; may be repeated")
    .option("--commit", "end a step: the --rows after it come after a commit")
    .option("--open-windows", "leave the windows open that the records have not closed", false)
    .addOption(new Option("--format <format>", "what to print").choices(["text", "json"]).default("text"))
    .on("option:rows", (rows: string) => steps.at(-1)!.push(rows))
    .on("option:commit", () => steps.push([]));
  withJarOptions(withStackOptions(command))
    .addHelpText("after", "\nExits 0 with the tables, 1 when the job fails, and 2 when an input is unusable.")
    .action(async (project: string, options: RunOptions) => {
      const { run } = await import("./run/command.js");
      process.exitCode = await run(project, steps, options);
    });
}

function withClusterOptions(command: Command): Command {
  return withStackOptions(command)
    .argument("[project]", "the folder with Pulumi.yaml", ".")
    .option("--kubeconfig <file>", "(default: KUBECONFIG, or ~/.kube/config)")
    .option("--context <name>", "the kubeconfig's context (default: its current one)")
    .addOption(new Option("--format <format>", "what to print").choices(["text", "json"]).default("text"));
}

function addAuditCommand(program: Command): void {
  withClusterOptions(program.command("audit"))
    .description("Compare a job's tables with Kafka by key, in a batch job beside it.")
    .requiredOption("--job <name>", "the FlinkSqlJob")
    .option("--all", "also compare the records from before the job began its present query", false)
    .addHelpText("after", "\nExits 0 with no difference, 1 with one, and 2 when nothing could be compared.")
    .action(async (project: string, options: AuditOptions) => {
      const { audit } = await import("./audit/command.js");
      process.exitCode = await audit(project, options);
    });
}

function addStatusCommand(program: Command): void {
  withClusterOptions(program.command("status"))
    .description("Show how the stack's jobs, tables and CronJobs are doing in the cluster. It only reads.")
    .addHelpText(
      "after",
      "\nExits 0 when all is well, 1 on a problem, and 2 when the program or the cluster cannot be read.",
    )
    .action(async (project: string, options: LiveOptions) => {
      const { status } = await import("./status/command.js");
      process.exitCode = await status(project, options);
    });
}

/** The commands that work on a Pulumi stack. Each loads its code only when it runs. */
export function addStackCommands(program: Command): void {
  const rendering = program
    .command("render")
    .description("Evaluate a Pulumi program, and write its manifests, SQL, contracts and findings.")
    .argument("[project]", "the folder with Pulumi.yaml", ".")
    .requiredOption("--out <folder>", "where to write; files of an earlier render there are replaced");
  withStackOptions(rendering)
    .addHelpText(
      "after",
      "\nExits 0 when nothing blocks, 1 when a finding does, and 2 when the program cannot be evaluated.",
    )
    .action(async (project: string, options: RenderOptions) => {
      const { render } = await import("./render/render.js");
      process.exitCode = await render(project, options);
    });

  const command = program
    .command("diff")
    .description("Say what deploying a change would do to each job and table, as a pull-request comment.")
    .argument("<before>", "the folder of a render, or a file from `pulumi stack export`")
    .argument("<after>", "the folder of a render")
    .addOption(new Option("--format <format>", "what to print").choices(["markdown", "json"]).default("markdown"));
  withPlannerOptions(command, "have Flink's own planner compare each edited job's state")
    .addHelpText(
      "after",
      "\nExits 1 when something is refused or could not be compared, 2 when an input is unusable, and 0 otherwise.",
    )
    .action(async (before: string, after: string, options: DiffOptions) => {
      const { diff } = await import("./diff/command.js");
      process.exitCode = await diff(before, after, options);
    });

  addRunCommand(program);
  addStatusCommand(program);
  addAuditCommand(program);
}
