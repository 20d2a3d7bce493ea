/** `check --init`: a file that runs before each script, as with the SQL client's `-i`. */
import { runs } from "../../model/script/definitions";
import type { Script } from "../../model/script/script";
import type { Finding } from "../../rules/engine/finding";
import type { Outcome } from "../../rules/waiver/waivers";
import { scriptOf } from "../../sql/script";
import { positionsIn } from "../../syntax/tokens";
import { CommandError } from "../exit";

export class Init {
  /** Where a script starts in the text that is judged. */
  readonly length: number;
  private readonly text: string;
  private readonly lines: number;

  constructor(
    readonly file: string,
    { text, syntax }: Script,
  ) {
    const query = syntax.find(runs);
    if (query) {
      const { line } = positionsIn(text)(query.start);
      throw new CommandError(
        `--init: ${file}:${line} runs a query, which the SQL client refuses there. Move it to a script.`,
      );
    }
    // Its last statement may lack its semicolon.
    this.text = `${text}\n;\n`;
    this.length = this.text.length;
    this.lines = positionsIn(this.text)(this.length).line - 1;
  }

  before({ text }: Script): Script {
    return scriptOf(this.text + text);
  }

  /** Gives each finding its place in the file that it is about. One that several scripts have in this file stands once. */
  placed({ findings, waived }: Outcome, scripts: ReadonlySet<string>): Outcome {
    const place = <F extends Finding>(all: readonly F[]): F[] => {
      const shared = new Map<string, F[]>();
      const own = all.flatMap((finding) => {
        const { file = "", line = 0, column, rule, message } = finding;
        if (!scripts.has(file)) return [finding];
        if (line > this.lines) return [{ ...finding, line: line - this.lines }];
        const identity = JSON.stringify([line, column, rule, message]);
        const subject = finding.subject.startsWith("script ") ? `script ${this.file}` : finding.subject;
        shared.set(identity, [...(shared.get(identity) ?? []), { ...finding, subject, file: this.file }]);
        return [];
      });
      const holds = (same: F[]): boolean => same[0]!.rule !== "waiver/unused" || same.length === scripts.size;
      return [...[...shared.values()].filter(holds).map(([first]) => first!), ...own];
    };
    return { findings: place(findings), waived: place(waived) };
  }
}
