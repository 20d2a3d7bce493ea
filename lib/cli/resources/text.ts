import type { Amounts, StackResources } from "../../formats/render/resources";
import { count } from "../diff/markdown";

export function amountsText({ pods, cpu, memoryGiB }: Amounts): string {
  return `${count(pods, "pod")}, ${count(cpu, "core")} and ${memoryGiB} GiB`;
}

/** What a render prints. */
export function summaryOf({ workloads, total, uncounted }: StackResources): string | undefined {
  const [largest] = workloads
    .filter(({ runs }) => runs === "scheduled" || runs === "once")
    .sort((a, b) => b.memoryGiB - a.memoryGiB || b.cpu - a.cpu);
  const sentences = [
    total.pods > 0 && `The streaming jobs request ${amountsText(total)}.`,
    largest && `The largest CronJob or batch job requests ${amountsText(largest)} while it runs.`,
    uncounted.length > 0 && `Not counted: ${uncounted.join(", ")}.`,
  ];
  return sentences.filter(Boolean).join(" ") || undefined;
}
