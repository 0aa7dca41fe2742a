import type { SpecProblem } from "../run/results.js";
import type { SpecFile } from "../run/spec-file.js";
import type { PluginOptions } from "./session.js";

/**
 * The JavaScript that stands for a spec. Each `test` call is on the line of its heading, which
 * is how Vitest finds a test's location, and the test that `FILE:LINE` means.
 */
export function testModule(
  spec: SpecFile | SpecProblem,
  path: string,
  runtime: string,
  options: PluginOptions,
): string {
  const literal = (value: unknown): string =>
    JSON.stringify(value).replace(
      /[\u2028\u2029]/g,
      (end) => `\\u${end.charCodeAt(0).toString(16)}`,
    );
  const lines: string[] = [];
  const put = (line: number, code: string): void =>
    void (lines[line - 1] = (lines[line - 1] ?? "") + code);
  put(
    1,
    `import { afterAll, describe, test } from "vitest"; import { SpecSession } from ${literal(runtime)};`,
  );
  put(
    1,
    `const session = await SpecSession.open(${literal(path)}, ${literal(options)}); afterAll(() => session.finish(), 0);`,
  );
  if ("message" in spec)
    put(spec.line, `test("the spec is well formed", (context) => session.run(0, context));`);
  else if (spec.tests.length === 0) put(1, `test.skip("the file has no Python");`);
  else {
    let open: readonly string[] = [];
    spec.tests.forEach(({ titles, line }, index) => {
      const groups = titles.slice(1, -1);
      let shared = 0;
      while (shared < open.length && open[shared] === groups[shared]) shared++;
      put(line, "});".repeat(open.length - shared));
      for (const title of groups.slice(shared)) put(line, `describe(${literal(title)}, () => {`);
      // The checker's own time limit applies, in place of Vitest's.
      put(line, `test(${literal(titles.at(-1))}, (context) => session.run(${index}, context), 0);`);
      open = groups;
    });
    put(lines.length + 1, "});".repeat(open.length));
  }
  return Array.from(lines, (line) => line ?? "").join("\n");
}
