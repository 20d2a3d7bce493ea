import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each folder of lib, with the folders and the packages that it may import. */
const LAYERS = {
  model: { layers: [], packages: ["zod", "node:crypto"] },
  sql: { layers: ["model"], packages: [] },
  rules: { layers: ["model", "sql"], packages: [] },
  manifests: { layers: ["model", "sql"], packages: [] },
  components: { layers: ["model", "sql", "rules", "manifests"], packages: ["zod", "node:.*", "@pulumi/.*"] },
  // Pulumi takes most of a second to load, so the command takes only its types, and one constant from the components.
  cli: {
    layers: ["model", "sql", "rules", "manifests"],
    packages: ["node:.*", "commander", "diff", "yaml", "zod", "\\.\\./components/render-records"],
    anyTypes: true,
  },
};

const layerRules = Object.entries(LAYERS).map(([name, { layers, packages, anyTypes = false }]) => {
  // A layer may have subfolders. From inside one, a file of the same layer is one step up.
  const own = ["\\./[^.].*", `\\.\\./(?!(${Object.keys(LAYERS).join("|")})/|index$)[^.].*`];
  const allowed = [...own, ...layers.map((layer) => `(\\.\\./)+${layer}/.+`), ...packages];
  const message = `lib/${name} may import only ${[...layers, ...packages].join(", ")}.`;
  const patterns = [{ regex: `^(?!(${allowed.join("|")})$)`, message, allowTypeImports: anyTypes }];
  return { files: [`lib/${name}/**`], rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] } };
});

const TESTS = [
  "**/*.test.ts",
  "test/support/**",
  "test/jvm/support/{lake,session}.ts",
  "test/jvm/gaps/**",
  "test/jvm/values/**",
  "test/rules/cases.ts",
  "test/rules/cases/**",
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
    files: ["**/*.js", "**/*.mjs"],
    languageOptions: { globals: globals.node },
  },
);
