import { join } from "node:path";
import { API_FOLDER } from "../../tools/api/declarations";
import { layOut } from "../../tools/api/layout";
import { apiPages } from "../../tools/api/markdown";
import { undocumented } from "../../tools/api/undocumented";
import { filesIn, folderWith } from "../support/project";

describe("the package's reference", () => {
  const layout = layOut();

  test("docs/api is what `npm run build:api` writes", () => {
    const committed = Object.entries(filesIn(API_FOLDER)).map(([name, text]) => [name, text.replaceAll("\r\n", "\n")]);

    expect(Object.fromEntries(committed)).toEqual(apiPages(layout));
  });

  test("every public argument has a doc comment, and every optional one a default", () => {
    expect(undocumented(layout)).toEqual([]);
  });
});

describe("of a module with gaps in its comments", () => {
  const folder = folderWith({
    "testing.ts": "export {};",
    "index.ts": `
      interface Base {
        /** Its a | b name. Default: \`"x"\`, since
         * that is short. */
        readonly name?: string;
        readonly inherited: number;
      }
      type Mode = { readonly kind: "once" } | { readonly kind: "often"; readonly every?: number };
      interface ThingArgs extends Base {
        /** How it runs. */
        readonly mode: Mode;
        /** Its size. */
        readonly size?: number;
        /** Its key. Required unless it appends. */
        readonly key?: string;
      }
      /** A thing. */
      export class Thing extends pulumi.ComponentResource {
        constructor(name: string, args: ThingArgs) {}
        run(): void {}
      }`,
  });
  const layout = layOut({ main: join(folder, "index.ts"), testing: join(folder, "testing.ts") });

  test("each gap is named, in inherited fields and unions too", () => {
    expect(undocumented(layout)).toEqual([
      expect.stringContaining("index.ts: run has no doc comment"),
      expect.stringContaining("index.ts: size is optional, and names no default"),
      expect.stringContaining("index.ts: inherited has no doc comment"),
      expect.stringContaining("index.ts: every has no doc comment"),
    ]);
  });

  test("a row has the type, the meaning and the default", () => {
    expect(apiPages(layout)["thing.md"].split("\n")).toEqual(
      expect.arrayContaining([
        "| `mode` | [`Mode`](#mode) | How it runs. | Required |",
        "| `key` | `string` | Its key. | Required unless it appends |",
        '| `name` | `string` | Its a \\| b name. | `"x"`, since that is short |',
      ]),
    );
  });
});
