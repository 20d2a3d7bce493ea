/** `check --planner`: Flink's own planner judges each job, in a JVM on this machine. */
import { mkdtemp, readFile, realpath, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join, relative, resolve } from "node:path";
import type { Job } from "../../../model/workloads/job";
import type { FlinkVersion } from "../../../model/versions/versions";
import type { Finding } from "../../../rules/engine/finding";
import type { Outcome } from "../../../rules/waiver/waivers";
import { type RunnableJob, runnableJob } from "../../../sql/emit/runnable";
import { CommandError } from "../../exit";
import { findingsOf, type StepResult } from "./findings";
import { classPath, type JarOptions } from "../../jvm/jars";
import { findJava, type Java, runJava } from "../../jvm/java";
import { type Step, stepsOf } from "./steps";
import { evaluateProgram } from "../../render/program";
import { loadProject } from "../../render/project";
import type { RenderOptions } from "../../render/render";
import { readInputs } from "../../render/inputs-file";
import { outcomeOf } from "../../render/files";

export type PlannerOptions = JarOptions;

/** The JDK packages that Flink's start script opens to reflection. */
const OPENED = ["lang", "util", "io", "net", "nio", "time", "text", "util.concurrent", "util.concurrent.atomic"];

async function runPlanner(java: Java, jars: readonly string[], jobs: readonly Step[][]): Promise<StepResult[][]> {
  const scratch = await realpath(await mkdtemp(join(tmpdir(), "flink-hudi-planner-")));
  try {
    const [input, output] = [join(scratch, "jobs.json"), join(scratch, "results.json")];
    const sent = jobs.map((steps) => steps.flatMap(({ sql, settings }) => (sql ? [{ sql, settings }] : [])));
    await writeFile(input, JSON.stringify(sent));
    const flags = [
      ...["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", `-Djava.io.tmpdir=${scratch}`, "-Duser.language=en"],
      ...OPENED.map((name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`),
      ...(java.version > 11 ? ["-Djava.security.manager=allow"] : []),
    ];
    // No variable of the user's reaches it, so it has no cloud credentials and no Hadoop or Hudi configuration.
    const env = { PATH: process.env.PATH, LC_ALL: "C.UTF-8", AWS_EC2_METADATA_DISABLED: "true" };
    const args = [...flags, "-cp", jars.join(delimiter), "flinkhudi.planner.Planner", input, output];
    const { ok, log } = await runJava(java, args, { env, cwd: scratch });
    if (!ok) {
      const cause = log.match(/^(?:Exception in thread|Caused by:|Error\b).*/gm)?.at(-1) ?? "It gave no reason.";
      throw new CommandError(`Flink's planner could not run. Check that any --jars suit this Flink. ${cause}`);
    }
    return JSON.parse(await readFile(output, "utf8")) as StepResult[][];
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** One JVM for each Flink version. */
async function plan(java: Java, all: readonly RunnableJob[], options: PlannerOptions): Promise<Finding[]> {
  const findings: Finding[][] = [];
  for (const flink of new Set<FlinkVersion>(all.map((job) => job.flink))) {
    const jobs = all.filter((job) => job.flink === flink);
    const steps = jobs.map(stepsOf);
    const connectors = new Set(steps.flat().flatMap((step) => step.connectors));
    const results = await runPlanner(java, await classPath(java, flink, connectors, options), steps);
    jobs.forEach((job, index) => findings.push(findingsOf(job, steps[index]!, results[index]!)));
  }
  return findings.flat();
}

export async function askPlannerOfScripts(jobs: readonly Job[], options: PlannerOptions): Promise<Finding[]> {
  return plan(await findJava(), jobs.map(runnableJob), options);
}

/** The findings of the program's own rules, and the planner's. */
export async function askPlannerOfProject(
  location: string,
  options: PlannerOptions & Omit<RenderOptions, "out">,
): Promise<Outcome> {
  const java = await findJava();
  const project = loadProject(location, options.stack, options.config ?? []);
  const evaluation = await evaluateProgram(project, readInputs(options.inputs));
  const jobs = evaluation.notes.flatMap((note) => (note.type === "runnable" ? [note.job] : []));
  if (jobs.length === 0) console.error(`warning: The stack ${project.stack} has no FlinkSqlJob to plan.`);
  jobs.sort((a, b) => (a.subject < b.subject ? -1 : 1));
  const { findings, waived } = outcomeOf(evaluation);
  const fromHere = <F extends Finding>(finding: F): F =>
    finding.file === undefined ? finding : { ...finding, file: relative(".", resolve(project.workDir, finding.file)) };
  return { findings: [...findings, ...(await plan(java, jobs, options))].map(fromHere), waived: waived.map(fromHere) };
}
