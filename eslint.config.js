import js from "@eslint/js";
import tseslint from "typescript-eslint";

/** Imports point down these lists. Folders in one row may import each other. */
const PACKAGE_LAYERS = [["tools"], ["cli"], ["conformance"], ["harness"]];
const CHECKER_LAYERS = [
  ["wiring"],
  ["project"],
  ["checks"],
  ["infer"],
  ["features"],
  ["calls", "members"],
  ["relations"],
  ["types"],
  ["modules"],
  ["binding"],
  ["query"],
  ["syntax"],
  ["diagnostics"],
  ["text"],
];
const TESTS = ["**/*.test.ts", "**/*.test.tsx"];

function restrict(files, patterns) {
  return { files, ignores: TESTS, rules: { "no-restricted-imports": ["error", { patterns }] } };
}

function upwards(layers, row) {
  const above = layers.slice(0, row).flat();
  if (above.length === 0) return [];
  const regex = `^(\\.\\./)+(${above.join("|")})/`;
  return [{ regex, message: "Imports point down the layers: see docs/architecture.md." }];
}

const checkerInternals = {
  regex: "(^|/)checker/(?!index\\.js$)",
  message: "Use the checker through checker/index.ts.",
};
const outsideChecker = {
  regex: `^node:|^(\\.\\./)+(${PACKAGE_LAYERS.flat().join("|")})/`,
  message: "The checker depends on neither Node nor the rest of the package.",
};

export default tseslint.config(
  { ignores: ["dist", ".cache"] },
  js.configs.recommended,
  ...tseslint.configs.recommended,
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] } },
  {
    files: ["**/*.ts", "**/*.tsx"],
    ignores: TESTS,
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  ...PACKAGE_LAYERS.map((folders, row) =>
    restrict(
      folders.map((folder) => `${folder}/**`),
      [...upwards(PACKAGE_LAYERS, row), ...(row === 0 ? [] : [checkerInternals])],
    ),
  ),
  restrict(["checker/*"], [outsideChecker]),
  ...CHECKER_LAYERS.map((folders, row) =>
    restrict(
      folders.map((folder) => `checker/${folder}/**`),
      [...upwards(CHECKER_LAYERS, row), outsideChecker],
    ),
  ),
);
