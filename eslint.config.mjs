import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** The folders of lib, lowest first, with the packages that each may import. A layer imports only the layers before it. */
const LAYERS = {
  util: ["node:crypto"],
  syntax: [],
  model: ["zod"],
  sql: [],
  formats: ["zod"],
  rules: [],
  manifests: [],
  live: ["node:.*", "@kubernetes/client-node"],
  components: ["zod", "node:.*", "@pulumi/.*"],
  cli: ["zod", "node:.*", "commander", "diff", "prettier/.*", "yaml"],
};

const names = Object.keys(LAYERS);

const layerRules = names.map((name, height) => {
  // Pulumi takes most of a second to load, so the command imports no component, and only types of Pulumi's.
  const isCommand = name === "cli";
  const barred = isCommand ? ["components"] : names.slice(height + 1);
  const patterns = [
    {
      regex: `^(\\.\\./)+(${barred.join("|")})(/|$)`,
      message: `lib/${name} may not import ${barred.join(", ")}.`,
    },
    {
      regex: `^(?!\\.|(${LAYERS[name].join("|")})$)`,
      message: `lib/${name} may import only these packages: ${LAYERS[name].join(", ") || "none"}.`,
      allowTypeImports: isCommand || name === "manifests",
    },
  ];
  return { files: [`lib/${name}/**`], rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] } };
});

const VERSION = String.raw`Literal[raw=/^"\d+\.\d+(\.\d+)?"$/]`;

const versionRules = [
  `BinaryExpression[operator=/^([=!]==?|[<>]=?)$/] > ${VERSION}`,
  `SwitchCase > ${VERSION}.test`,
  `Property > ${VERSION}.key`,
].map((selector) => ({
  selector,
  message: "Ask what the release can do, not which it is: add a field to lib/model/versions/capabilities.ts.",
}));

const TESTS = [
  "**/*.test.ts",
  "test/support/**",
  "test/jvm/support/{lake,repository}.ts",
  "test/jvm/database/**",
  "test/jvm/edits/**",
  "test/jvm/gaps/**",
  "test/jvm/import/**",
  "test/jvm/keep/**",
  "test/jvm/repair/**",
  "test/jvm/values/**",
  "test/rules/**",
  "test/**/programs/**",
  "test/**/project/**",
];

export default defineConfig(
  { ignores: ["dist", "out", "coverage", "types"] },
  js.configs.recommended,
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommended],
    rules: { eqeqeq: "error", "@typescript-eslint/consistent-type-imports": "error" },
  },
  {
    files: ["**/*.ts"],
    ignores: TESTS,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: "tsconfig.json", tsconfigRootDir: import.meta.dirname } },
  },
  {
    files: ["lib/**", "examples/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  ...layerRules,
  {
    files: ["lib/**"],
    ignores: ["lib/model/versions/**", "lib/syntax/parse/reserved.ts"],
    rules: { "no-restricted-syntax": ["error", ...versionRules] },
  },
  {
    files: ["**/*.js", "**/*.cjs", "**/*.mjs"],
    languageOptions: { globals: globals.node },
  },
);
