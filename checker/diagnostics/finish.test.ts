import { expect, test } from "vitest";
import { SourceFile } from "../text/source-file.js";
import { Diagnostic } from "./diagnostic.js";
import { finishDiagnostics } from "./finish.js";
import { renderDiagnostic } from "./render.js";

function finish(text: string) {
  const source = new SourceFile("a.py", text);
  const find = (pattern: RegExp) =>
    [...text.matchAll(pattern)].map((match) => ({
      file: source,
      start: match.index,
      end: match.index + match[0].length,
    }));
  const found = find(/ghost/g).map(
    (span) => new Diagnostic("unresolved-reference", span, "Unbound"),
  );
  return finishDiagnostics({ source, comments: find(/#.*/g), multilineTokens: [] }, found, {
    rules: new Map(),
    respectTypeIgnoreComments: true,
  });
}

test.each([
  ["ghost  # type: ignore[misc]", ["unresolved-reference"]],
  ["# type: ignore\nghost\nghost", []],
  ["1\n# ty: ignore\n[\nghost]\nghost", ["unresolved-reference"]],
  ["[\n# ty: ignore\nghost,\nghost]", ["unresolved-reference"]],
  ["1  # ty: ignore[deprecated, unused-ignore-comment]", []],
  ["1  # ty: ignore[unused-ignore-comment]", ["unused-ignore-comment"]],
])("suppression in %j", (text, ids) => {
  expect(finish(text).map(({ id }) => id)).toEqual(ids);
});

test("an unused comment is shown with its fix", () => {
  expect(renderDiagnostic(finish("1 # ty: ignore\n")[0])).toContain(
    "  |   ^^^^^^^^^^^^\nhelp: Remove the unused suppression comment\n  |\n  - 1 # ty: ignore\n1 + 1\n  |\n",
  );
});
