import js from "@eslint/js";
import globals from "globals";

const MARKUP = "Names are users' text, and must stay text. Use `h` and `fill`.";

export default [
  { ignores: ["service/page/vendor"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, Chart: "readonly", L: "readonly", topojson: "readonly" } },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-eval": "error",
      "no-shadow": "error",
      "prefer-const": ["error", { destructuring: "all" }],
      "no-restricted-globals": ["error", "name", "event", "top", "status", "open", "length", "origin", "find"],
      "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: MARKUP }))],
    },
  },
];
