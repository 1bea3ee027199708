import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const noInputOutput = "The engine and the language service do no I/O: pass the data in from the host.";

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
    // What they may import is held by .dependency-cruiser.mjs.
    files: ["shared/**/*.ts", "server/src/service/**/*.ts"],
    rules: {
      "no-restricted-globals": [
        "error",
        ...["process", "console", "fetch", "require"].map((name) => ({ name, message: noInputOutput })),
      ],
    },
  },
);
