import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

test("docs/limits.md gives each limit's value", () => {
  const page = readFileSync("docs/limits.md", "utf8");
  const rows = [...page.matchAll(/\| +([\d,]+) \|.*\[`(MAX_\w+)`\]\(\.\.\/(.*?)\)/g)];
  expect(rows).toHaveLength(page.match(/MAX_\w+`\]/g)!.length);
  for (const [, documented, name, path] of rows) {
    const written = new RegExp(`const ${name} = ([\\d_ *]+);`).exec(
      readFileSync(path, "utf8"),
    )?.[1];
    const value = written
      ?.split("*")
      .reduce((product, each) => product * Number(each.replaceAll("_", "")), 1);
    expect(value?.toLocaleString("en-US"), `${name} in ${path}`).toBe(documented);
  }
});
