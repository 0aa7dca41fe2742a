import type { SpecProblem } from "../run/results.js";
import type { SpecFile } from "../run/spec-file.js";
import type { SectionRange } from "../spec/model.js";
import type { PluginOptions } from "./session.js";

/**
 * The JavaScript that stands for a spec. Each `describe` and `test` is on the line of its heading, which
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
    let open: readonly SectionRange[] = [];
    const headings = spec.sections.slice(1);
    spec.tests.forEach(({ titles, line }, index) => {
      const groups = headings.filter((section) => section.line < line && line <= section.endLine);
      const shared = groups.filter((section) => open.includes(section)).length;
      put(groups[shared]?.line ?? line, "});".repeat(open.length - shared));
      groups.forEach((section, depth) => {
        if (depth >= shared) put(section.line, `describe(${literal(titles[depth + 1])}, () => {`);
      });
      // The checker's own time limit applies, in place of Vitest's.
      put(line, `test(${literal(titles.at(-1))}, (context) => session.run(${index}, context), 0);`);
      open = groups;
    });
    put(lines.length + 1, "});".repeat(open.length));
  }
  return Array.from(lines, (line) => line ?? "").join("\n");
}
