/** Puts one edit to the real engine and to `flink-hudi diff`, from a render and from an export. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { DiffReport, Verdict } from "../../../lib/cli/diff/report";
import { INDEX_FILE, indexSchema } from "../../../lib/formats/render/index-file";
import { CHECKOUT } from "../../../tools/engines/paths";
import { edits, job, merged, type Pipeline, type Spec } from "../support/pipeline";

async function flinkHudi(...args: string[]): Promise<{ status: number; stdout: string }> {
  const child = spawn(process.execPath, [join(CHECKOUT, "dist/cli/main.js"), ...args]);
  let [stdout, stderr] = ["", ""];
  child.stdout.setEncoding("utf8").on("data", (chunk: string) => (stdout += chunk));
  child.stderr.setEncoding("utf8").on("data", (chunk: string) => (stderr += chunk));
  const [status] = (await once(child, "close")) as [number];
  if (status !== 0 && status !== 1) throw new Error(`flink-hudi ${args[0]} exited with ${status}:\n${stderr}`);
  return { status, stdout };
}

export class Agreement {
  private readonly folder = mkdtempSync(join(tmpdir(), "diff-"));
  private readonly exported = join(this.folder, "export.json");
  private rendered = "";

  constructor(readonly pipeline: Pipeline) {}

  /** Deploys an edit, and makes the result what later edits are compared with. */
  async deploy(edit: Spec = {}, ...exportFlags: string[]): Promise<void> {
    [this.rendered] = await Promise.all([this.render(edit), this.pipeline.up(edit)]);
    writeFileSync(this.exported, await this.pipeline.stack.query("stack", "export", ...exportFlags));
  }

  async close(): Promise<void> {
    rmSync(this.folder, { recursive: true });
    await this.pipeline.destroy();
  }

  /** The edit, with a decision about the job's state. */
  async restoring(edit: Spec, from: unknown, name = "ingest"): Promise<Spec> {
    const { jobs } = indexSchema.parse(JSON.parse(readFileSync(join(await this.render(edit), INDEX_FILE), "utf8")));
    const { fingerprint } = jobs.find(({ guard }) => guard === name)!.proposal.record;
    return edits(edit, job({ restore: { for: fingerprint, from } }, name));
  }

  /**
   * Holds both diffs to the verdict, and to the preview: the same exit code, and the same rules in a refusal.
   *
   * @param operations What a preview that passes does to FlinkDeployments.
   */
  async expect(edit: Spec, verdict: Verdict, operations: readonly string[] = []): Promise<DiffReport[]> {
    const [after, preview] = await Promise.all([this.render(edit), this.pipeline.preview(edit)]);
    const distinct = (items: readonly string[]): string[] => [...new Set(items)].sort();
    const refusing = distinct(preview.output.match(/[\w-]+\/[\w-]+(?= \((locked|error)\) on )/g) ?? []);
    const steps = preview.steps.filter(({ type, op }) => type.endsWith(":FlinkDeployment") && !/.-replace/.test(op));

    expect({ passed: preview.exitCode === 0, output: preview.output }).toMatchObject({ passed: verdict !== "refused" });
    if (verdict !== "refused") expect(distinct(steps.map(({ op }) => op))).toEqual(operations);

    const reports = [];
    for (const before of [this.rendered, this.exported]) {
      const { status, stdout } = await flinkHudi("diff", before, after, "--format=json");
      const report = JSON.parse(stdout) as DiffReport;
      const rules = report.findings.filter(({ level }) => level !== "warn").map(({ rule }) => rule);
      expect({
        before: report.before,
        verdict: report.verdict,
        status,
        refusing: distinct(rules),
        jobs: report.jobs,
      }).toMatchObject({
        verdict,
        status: preview.exitCode === 0 ? 0 : 1,
        refusing,
      });
      reports.push(report);
    }
    return reports;
  }

  private async render(edit: Spec): Promise<string> {
    const out = mkdtempSync(join(this.folder, "render-"));
    const config = `--config=spec=${JSON.stringify(merged(this.pipeline.spec, edit))}`;
    await flinkHudi(
      "render",
      join(__dirname, "../programs/pipeline"),
      `--out=${out}`,
      `--stack=${this.pipeline.lake}`,
      config,
    );
    return out;
  }
}
