import { expect, test } from "vitest";
import { comparableText, snapshotBody } from "./text.js";

function rendered(ownLine, stubLine, column = 7) {
  const width = String(stubLine).length;
  const row = (number, text) => `${String(number).padStart(width)} | ${text}`;
  const place = (text) => " ".repeat(width) + text;
  return ["error[rule]: Message", place(`--> src/a.py:${ownLine}:1`), row(ownLine, "x"), place(`::: stdlib/os.pyi:${stubLine}:${column}`), row(stubLine, "class A:"), row("", "      -")].join("\n");
}

test("line numbers count in the test's files, but not in the bundled stubs", () => {
  expect(comparableText(rendered(2, 98))).toBe(comparableText(rendered(2, 1200)));
  expect(comparableText(rendered(2, 98))).not.toBe(comparableText(rendered(3, 98)));
  expect(comparableText(rendered(2, 98))).not.toBe(comparableText(rendered(2, 98, 8)));
});

test("a snapshot's front matter and path do not count, but its name does", () => {
  const file = "---\r\nsource: x\r\n---\r\n\r\n---\r\nmdtest name: a\r\nmdtest path: b\r\n---\r\n";
  expect(snapshotBody(file)).toBe("---\nmdtest name: a\n---\n");
});
