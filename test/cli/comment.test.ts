import { comment } from "../../lib/cli/diff/comment";
import { code, fenced, prose, row } from "../../lib/cli/diff/markdown";
import { graphOf } from "../../lib/cli/diff/mermaid";
import { COLUMNS, declare } from "../support/pipeline";
import { diffOf } from "../support/renders";

const GITHUB_LIMIT = 65_536;

const mermaidIn = (text) => /^```mermaid\n(.*?)\n```$/ms.exec(text)[1];

test("with no change, the comment is a few lines", async () => {
  expect(comment(await diffOf({}, {}))).toBe(
    "<!-- flink-hudi diff team/prod -->\n## ✅ `team/prod`: no restart\n\n1 job and 1 table. None of them changes.\n",
  );
});

test("a change shows its verdict, the line to paste, its waiver, its lineage, and its SQL and options", async () => {
  const text = comment(
    await diffOf(
      {},
      {
        source: {
          groupId: undefined,
          waivers: [{ rule: "kafka/group-id", reason: "No lag alerts yet", expires: "2999-01-01" }],
        },
        job: {
          sql: "INSERT INTO dwd_ticket SELECT * FROM ods_ticket WHERE status <> 'x'",
          parallelism: 2,
          flinkConfiguration: { "pipeline.operator-chaining": false },
        },
      },
    ),
  );

  expect(text).toContain("| job `ticket-ingest` | changed | ⛔ refused | `change/state-compatibility` |");
  expect(text).toMatch(/`restore: \{ for: "\w{12}", from: "last-savepoint" \},`/);
  expect(text).toContain("**Waived until 2999-01-01:** No lag alerts yet");
  expect(text).toContain("\n+INSERT INTO dwd_ticket SELECT * FROM ods_ticket WHERE status <> 'x';\n");
  expect(text).toContain("| `job.parallelism` | `4` | `2` |");
  expect(mermaidIn(text).split("\n").slice(-5)).toEqual([
    'j0["ticket-ingest<br>refused"]:::refused',
    't0[("dwd_ticket")]:::downstream',
    'd0(["ods_ticket<br>kafka"]):::plain',
    "d0 --> j0",
    "j0 --> t0",
  ]);
  expect(text).not.toContain("Left out");
});

describe("users' text", () => {
  test.each([
    [code, "a`b``c", "```a`b``c```"],
    [code, "`a", "`` `a ``"],
    [code, "a\n# b\u202E", "`a\\n# b\\u202e`"],
    [code, "", '`""`'],
    [prose, "<img src=x> *a* _b_ c_d [e](f) &lt;", "\\<img src=x\\> \\*a\\* \\_b\\_ c_d \\[e\\](f) \\&lt;"],
    [
      prose,
      "Ask @team, see #12 or https://a.b/c. :tada: $x$",
      "Ask `@team`, see `#12` or `https://a.b/c`. `:tada:` `$x$`",
    ],
    [prose, "a\n\n# b", "a # b"],
    [row, ["a|b", "c\\|d"], "| a\\|b | c\\\u2060\\|d |"],
    [(lines) => fenced("diff", lines), [" ```", "+a\r```"], "````diff\n ```\n+a\\r```\n````"],
  ])("stays text in case %#", (escape, text, escaped) => expect(escape(text)).toBe(escaped));

  test("in a graph is letters, digits and character codes", () => {
    const name = '"]; click x %%{ <b>`*_a_*` fa:fa-x 订单';
    const { lines } = graphOf({
      nodes: [{ id: "t0", kind: "hudi", name, verdict: "refused", change: "changed" }],
      edges: [],
    });
    const [, label] = /^t0\[\("(.*)<br>refused"\)\]/.exec(lines.at(-1));

    expect(label.replace(/#\d+;/g, "")).toMatch(/^[\p{L} -]+$/u);
    expect(label.replace(/#(\d+);/g, (_, point) => String.fromCodePoint(point))).toBe(name);
  });
});

test("100 pipelines that all change fit GitHub's limit and Mermaid's, worst first, and the rest is counted", async () => {
  const program = (edited) => () => {
    const platform = declare.platform();
    const tables = Array.from({ length: 100 }, (_, number) => {
      const name = `dwd_${"x".repeat(30)}_${number}`;
      const extra = Array.from({ length: edited ? 20 : 0 }, (_, column) => [
        `extra_${column}`,
        { type: "STRING", comment: "订单的备注" },
      ]);
      const columns = { ...COLUMNS, ...Object.fromEntries(extra) };
      const source = declare.source({ topic: `topic-${number}`, groupId: `g${number}`, columns }, `ods_${number}`);
      const index = { type: "bucket", buckets: edited && number === 99 ? 8 : 4 };
      const table = declare.table({ platform, columns, index }, name);
      const waivers = edited ? [{ rule: "change/state-compatibility", reason: `${number}: ${"why ".repeat(50)}` }] : [];
      const sql = `INSERT INTO \`${name}\` SELECT * FROM ods_${number}`;
      const flinkConfiguration = edited ? { "pipeline.operator-chaining": false } : {};
      declare.job({ platform, sources: [source], sinks: [table], sql, waivers, flinkConfiguration }, `job-${number}`);
      return table;
    });
    declare.cronJob({ platform, tables });
  };
  const text = comment(await diffOf(program(false), program(true)));
  const graph = mermaidIn(text);
  const leftOut = (noun) => Number(new RegExp(`(\\d+) ${noun}`).exec(text.split("\n").at(-2))?.[1] ?? 0);
  const occurrences = (pattern) => text.match(pattern).length;

  expect(Buffer.byteLength(text)).toBeLessThan(GITHUB_LIMIT);
  expect(Buffer.byteLength(text)).toBeGreaterThan(GITHUB_LIMIT * 0.9);
  expect(graph.length).toBeLessThan(50_000);
  expect(graph.match(/-->/g).length).toBeLessThan(500);
  expect(graph).toContain("job-99<br>refused");
  expect(text).toMatch(/^\|---.*\n\| job `job-99` .* refused/m);
  expect(text).toContain("changes from 4 to 8");
  expect(occurrences(/^\| (job|table) /gm)).toBe(200);
  expect(occurrences(/\*\*Waived/g) + leftOut("waivers")).toBe(100);
  expect(occurrences(/^[jt]\d+\[/gm) + leftOut("affected nodes")).toBe(200);
  // The CronJob gets more threads for the eight buckets.
  expect(occurrences(/<details>/g) + leftOut("lists of changes")).toBe(201);
  expect(occurrences(/<\/details>/g)).toBe(occurrences(/<details>/g));
}, 600_000);
