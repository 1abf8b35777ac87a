// Lint rules for all code, and the direction in which the folders of `src` may import each other.
import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import { importX } from "eslint-plugin-import-x";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const LAYERS = [
  ["cli"],
  ["index.ts", "jobs"],
  ["codegen"],
  ["converter", "scheduler", "verifier", "synthesis"],
  ["search"],
  ["scenario", "rules", "automata", "zones", "machine"],
  ["text"],
];

const upwardImports = LAYERS.slice(1).map((layer, above) => ({
  target: layer.map((folder) => `src/${folder}`),
  from: LAYERS.slice(0, above + 1).flatMap((higher) => higher.map((folder) => `src/${folder}`)),
  message: "Imports only go down the layers of docs/architecture.md.",
}));

export default defineConfig(
  { ignores: ["dist", "**/generated", "coverage"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: { globals: { console: "readonly", performance: "readonly", URL: "readonly" } },
  },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": [
        "error",
        {
          zones: [
            ...upwardImports,
            {
              target: "src/codegen",
              from: [
                "converter",
                "scheduler",
                "verifier",
                "synthesis",
                "search",
                "scenario",
                "rules",
                "automata",
                "zones",
              ].map((folder) => `src/${folder}`),
              message: "A back end sees only the machine.",
            },
            { target: "src/zones", from: "src/automata", message: "Zones know nothing of automata." },
            { target: "src/automata", from: "src/zones", message: "The replayer shares no code with zones." },
          ],
        },
      ],
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/cli/**", "src/codegen/run/**", "src/codegen/templates.ts"],
    rules: {
      "no-console": "error",
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: "^(node:)?(fs|child_process|net|process|tty)(/|$)",
              message: "Only the command line and the running of generated code touch the system.",
            },
          ],
        },
      ],
    },
  },
);
