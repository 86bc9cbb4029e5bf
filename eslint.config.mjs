// ESLint's own rules only, so that `npx eslint` needs nothing else installed.

const browser = "Blob CSS DOMParser ResizeObserver URL addEventListener document getComputedStyle location matchMedia requestAnimationFrame sessionStorage window";
const rules = [
  ...["eqeqeq", "no-eval", "no-implied-eval", "no-new-func", "no-redeclare", "no-shadow"],
  ...["no-undef", "no-unreachable", "no-unused-vars", "no-var", "prefer-const", "use-isnan"],
];

export default [
  {
    files: ["**/*.js"],
    languageOptions: {
      sourceType: "script",
      globals: Object.fromEntries(browser.split(" ").map((name) => [name, "readonly"])),
    },
    rules: Object.fromEntries(rules.map((name) => [name, "error"])),
  },
];
