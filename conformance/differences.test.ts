import { readFileSync } from "node:fs";
import { parse } from "toml";
import { expect, test } from "vitest";

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const { difference } = parse(read("differences.toml"));

test.each(difference)("overruled tests are known failures: $rule", (entry) => {
  const baselineByFile = read("ty-baseline.txt").split(/\n(?=\S)/);
  expect(entry.case ?? entry.passage).toBeTruthy();
  for (const { file, title } of entry.tests) {
    const known = baselineByFile.find((lines) => lines.includes(`/mdtest/${file}\n`));
    expect(known?.split("\n")).toContain(`  ${title}`);
  }
});
