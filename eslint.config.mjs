import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const noInputOutput = "The engine does no I/O and knows no editor: pass the data in from server/.";

export default defineConfig(
  { ignores: ["dist/", ".cache/", "**/target/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["{shared,server,client}/src/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-unsafe-argument": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-member-access": "error",
      "@typescript-eslint/no-unsafe-return": "error",
    },
  },
  {
    files: ["shared/**/*.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          paths: builtinModules.map((name) => ({ name, message: noInputOutput })),
          patterns: [{ group: ["node:*", "vscode*", "**/server/**", "**/client/**"], message: noInputOutput }],
        },
      ],
      "no-restricted-globals": [
        "error",
        ...["process", "console", "fetch", "require"].map((name) => ({ name, message: noInputOutput })),
      ],
    },
  },
);
