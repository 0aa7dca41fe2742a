import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ruleReferencePage } from "./page.js";

test("docs/rules.md is what tools/rule-reference.ts writes", () => {
  expect(readFileSync("docs/rules.md", "utf8")).toBe(ruleReferencePage());
});
