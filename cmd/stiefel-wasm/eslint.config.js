import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: "error" },
    rules: { "eqeqeq": "error", "no-var": "error", "prefer-const": "error" },
  },
  { files: ["**/web/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["**/test/**/*.js", "**/*.mjs"], languageOptions: { globals: globals.nodeBuiltin } },
  // Some of its functions run in the page.
  { files: ["**/demo.test.js"], languageOptions: { globals: { document: "readonly" } } },
];
