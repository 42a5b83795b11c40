import js from "@eslint/js";
import globals from "globals";

export default [
  // The plain scripts are checked by the browser tests alone.
  { ignores: ["**/*.js", ".*/", "dist/"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-implicit-coercion": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      "max-lines": ["error", 320],
    },
  },
  { files: ["assets/**"], languageOptions: { globals: globals.browser }, rules: { "no-console": "error" } },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
