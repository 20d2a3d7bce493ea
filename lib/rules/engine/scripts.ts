import { type Declared, subjectOf } from "../../model/arguments/declared";
import { asWritten } from "../../model/arguments/unknown";
import { annotationsOf, type WaiverComment } from "../../model/script/annotations";
import type { CheckedScript } from "../../model/script/script-job";
import { Stack } from "../../model/stack";
import type { Job } from "../../model/workloads/job";
import { isMistake } from "../../sql/analysis";
import { NOT_ANALYSED } from "../sql/not-analysed";
import { type Outcome, review, type WaiverPolicy } from "../waiver/waivers";
import { evaluateScript, type Judgement } from "./evaluate";
import type { Finding } from "./finding";
import { placeOf } from "./place";

function unanalysed(job: Job): Judgement[] {
  return job.script.syntax.flatMap((statement) => {
    if (statement.kind !== "unanalysed" || isMistake(job, statement)) return [];
    const finding: Finding = {
      rule: NOT_ANALYSED,
      level: "not-evaluated",
      subject: subjectOf(job),
      message: `This statement was not analysed, so the rules have not checked it. ${statement.reason}`,
      fix: "Check it with Flink's planner: flink-hudi check --planner.",
      ...placeOf([statement.at], { job }),
    };
    return [{ finding, parties: [job] }];
  });
}

function covers({ statement }: WaiverComment, { offsets = [] }: Judgement): boolean {
  return !statement || offsets.some((offset) => statement.start <= offset && offset < statement.end);
}

/** Each waiver comment is treated as a declaration of its own, so that it covers only the findings in its statement. */
function reviewScript(script: CheckedScript, stack: Stack, policy: WaiverPolicy): Outcome {
  const { job } = script;
  const waivers = annotationsOf(job.script).waivers.map((comment, index): Declared & WaiverComment => {
    const { kind, name, file } = job;
    return { ...comment, kind, name, file, id: `waiver:${index}`, waivers: [comment.waiver] };
  });
  const judgements = [...evaluateScript(script, stack), ...unanalysed(job)].map((judgement) => {
    const { finding, parties } = judgement;
    return {
      finding: { ...finding, message: asWritten(finding.message), fix: asWritten(finding.fix) },
      parties: [...parties, ...waivers.filter((each) => each.waiver.rule === finding.rule && covers(each, judgement))],
    };
  });
  const places = new Map(waivers.map(({ waiver, at }) => [waiver, placeOf([at], { job })]));
  return review(judgements, waivers, policy, (waiver) => places.get(waiver));
}

function inWrittenOrder<F extends Finding>(findings: readonly F[]): F[] {
  return [...findings].sort((a, b) => a.line! - b.line! || a.column! - b.column!);
}

/** Judges scripts together, each as one job. A fault between two of them is reported in both. */
export function reviewScripts(scripts: readonly CheckedScript[], policy: WaiverPolicy): Outcome {
  const stack = new Stack();
  for (const { job, judged } of scripts) for (const model of [...judged, job]) stack.add(model);
  const outcomes = scripts.map((script) => reviewScript(script, stack, policy));
  return {
    findings: outcomes.flatMap(({ findings }) => inWrittenOrder(findings)),
    waived: outcomes.flatMap(({ waived }) => inWrittenOrder(waived)),
  };
}
