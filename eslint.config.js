import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
  { files: ["crates/chai-playground/page/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["crates/chai-playground/browser-tests/**"],
    languageOptions: { globals: globals.node },
  },
];
