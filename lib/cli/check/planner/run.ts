/** `check --planner`: Flink's own planner judges each job, in a JVM on this machine. */
import { relative, resolve } from "node:path";
import type { Job } from "../../../model/workloads/job";
import type { FlinkVersion } from "../../../model/versions/versions";
import type { Finding } from "../../../rules/engine/finding";
import type { Outcome } from "../../../rules/waiver/waivers";
import { type RunnableJob, runnableJob } from "../../../sql/emit/runnable";
import { findingsOf, type StepResult } from "./findings";
import { classPath, type JarOptions } from "../../jvm/jars";
import { findJava, type Java } from "../../jvm/java";
import { runPlanner } from "../../jvm/planner";
import { stepsOf } from "./steps";
import { evaluateProgram } from "../../render/program";
import { loadProject } from "../../render/project";
import type { RenderOptions } from "../../render/render";
import { readInputs } from "../../render/inputs-file";
import { outcomeOf } from "../../render/files";

export type PlannerOptions = JarOptions;

/** One JVM for each Flink version. */
async function plan(java: Java, all: readonly RunnableJob[], options: PlannerOptions): Promise<Finding[]> {
  const findings: Finding[][] = [];
  for (const flink of new Set<FlinkVersion>(all.map((job) => job.flink))) {
    const jobs = all.filter((job) => job.flink === flink);
    const steps = jobs.map(stepsOf);
    const connectors = new Set(steps.flat().flatMap((step) => step.connectors));
    const sent = steps.map((each) => each.flatMap(({ sql, settings }) => (sql ? [{ sql, settings }] : [])));
    const results = await runPlanner<StepResult[]>(
      java,
      await classPath(java, flink, connectors, options),
      "Planner",
      sent,
    );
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
