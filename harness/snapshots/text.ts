import type { ReportedDiagnostic } from "../checkers/checker.js";
import type { SpecTest } from "../spec/model.js";

const FRONT_MATTER = "---\nsource: mdtest\nexpression: snapshot\n---\n\n";
const LOCATION = /^ *(?:-->|:::) (.*)$/;
const GUTTER = /^ *(\d*) ([|+-])(?= |$)/;

export function inlineSnapshotText(diagnostics: readonly ReportedDiagnostic[]): string {
  return diagnostics.map(({ rendered }) => rendered).join("\n\n").trimEnd();
}

/** A whole `.snap` file. */
export function fileSnapshotText(test: SpecTest, specPath: string, diagnostics: readonly ReportedDiagnostic[]): string {
  const sources = test.files.map(({ label, text }) => {
    const lines = text === "" ? [] : text.replace(/\n$/, "").split("\n");
    const width = String(lines.length).length;
    const numbered = lines.map((line, index) => `${String(index + 1).padStart(width)} | ${line}\n`);
    return `## ${label}\n\n\`\`\`\n${numbered.join("")}\`\`\`\n\n`;
  });
  const blocks = diagnostics.map(({ rendered }) => `\`\`\`\n${rendered}\n\`\`\`\n`);
  const header = `---\nmdtest name: ${test.name}\nmdtest path: ${specPath}\n---\n\n`;
  return `${FRONT_MATTER}${header}# Python source files\n\n${sources.join("")}# Diagnostics\n\n${blocks.join("\n")}`;
}

/** A `.snap` file without the lines that say where it was made. */
export function snapshotBody(text: string): string {
  return text
    .replace(/\r\n/g, "\n")
    .replace(/^\ufeff?---\n(?!mdtest name: )[^]*?\n---\n+/, "")
    .replace(/^mdtest path: .*\n/m, "");
}

/**
 * The form in which snapshots are compared. Line numbers in the bundled stubs differ between copies
 * of typeshed, so they are masked, with the gutter that they widen. Editors strip trailing spaces.
 */
export function comparableText(text: string): string {
  const lines = text.trimEnd().split("\n").map((line) => line.trimEnd());
  if (!text.includes(" stdlib/")) return lines.join("\n");
  const parts: string[][] = [[]];
  for (const line of lines) {
    if (/^[a-z]+(\[[\w-]+\])?:/.test(line)) parts.push([]);
    parts[parts.length - 1].push(line);
  }
  return parts.flatMap(maskStubLines).join("\n");
}

/** `part` is a diagnostic or a sub-diagnostic: its excerpts share one gutter. */
function maskStubLines(part: string[]): string[] {
  if (!part.some((line) => LOCATION.exec(line)?.[1].startsWith("stdlib/"))) return part;
  let isInStub = false;
  return part.map((line) => {
    const location = LOCATION.exec(line)?.[1];
    if (location !== undefined) {
      isInStub = location.startsWith("stdlib/");
      return `  ${isInStub ? line.trimStart().replace(/:\d+(:\d+)$/, ":LL$1") : line.trimStart()}`;
    }
    if (/^ *(\.\.\.|:::)$/.test(line)) return line.trimStart();
    return line.replace(GUTTER, (_, number: string, bar: string) => `${(number && isInStub ? "LL" : number).padStart(2)} ${bar}`);
  });
}
