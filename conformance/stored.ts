import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { readToml } from "./files.js";
import { splitLines } from "./marks.js";
import type { CaseError } from "./reports.js";
import type { Suite } from "./suite.js";

const StoredResult = v.object({
  output: v.optional(v.string(), ""),
  ignore_errors: v.optional(v.array(v.string()), []),
  conformance_automated: v.optional(v.string()),
});
type StoredResult = v.InferOutput<typeof StoredResult>;

/** `LEVEL file:line:column - level[rule]: message`, of which each checker prints some parts. */
const OUTPUT_LINE =
  /^(?: ?(?<before>ERROR|WARN|INFO) )?(?:\.\/)?(?<file>[^\s:]+\.pyi?):(?<line>\d+)[\d:-]* (?:- )?(?:(?<after>error|warning|note|information|info)(?::|\[(?<rule>[\w-]+)\]) )?(?<text>.*)$/;
const TRAILING_RULE = /\s+(?:\[([\w-]+)\]|\((report\w+)\))$/;

/** The suite's stored verdicts count these checkers' warnings as errors. */
export function countsWarnings(checker: string): boolean {
  return checker === "pyright" || checker === "pyrefly";
}

export function storedCheckers(suite: Suite): string[] {
  const results = join(suite.root, "results");
  const names = existsSync(results) ? readdirSync(results) : [];
  return names.filter((name) => existsSync(join(results, name, "version.toml"))).sort();
}

export function storedVersion(suite: Suite, checker: string): string {
  const path = join(suite.root, "results", checker, "version.toml");
  return readToml(path, v.object({ version: v.string() })).version.replace(`${checker} `, "");
}

export function readStored(suite: Suite, checker: string, file: string): StoredResult | undefined {
  const path = join(suite.root, "results", checker, file.replace(/\.pyi?$/, ".toml"));
  return existsSync(path) ? readToml(path, StoredResult) : undefined;
}

/** The suite's own exemptions for a checker. The embedded checker takes none. */
export function ignoredErrors(suite: Suite, checker: string, file: string): readonly string[] {
  return checker === "embedded" ? [] : (readStored(suite, checker, file)?.ignore_errors ?? []);
}

export function readStoredErrors(
  suite: Suite,
  checker: string,
  file: string,
): CaseError[] | undefined {
  const stored = readStored(suite, checker, file);
  if (!stored) return undefined;
  return splitLines(stored.output).flatMap((outputLine) => {
    const parts = OUTPUT_LINE.exec(outputLine)?.groups;
    if (parts?.file !== file) return [];
    if (stored.ignore_errors.some((text) => outputLine.includes(text))) return [];
    const trailing = parts.rule ? null : TRAILING_RULE.exec(parts.text);
    const rule = parts.rule ?? trailing?.[1] ?? trailing?.[2] ?? "error";
    // pycroscope prints no levels: all but its reveals are errors.
    const level =
      parts.before?.toLowerCase() ?? parts.after ?? (rule === "reveal_type" ? "info" : "error");
    if (level !== "error" && !(level.startsWith("warn") && countsWarnings(checker))) return [];
    return { line: Number(parts.line), rule, message: parts.text.slice(0, trailing?.index) };
  });
}
