import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import * as v from "valibot";
import type { ReportedDiagnostic } from "../checker.js";
import { garbled, parseJsonOutput } from "./adapter.js";
import { exitError, type ProcessResult, ProgramError } from "./process.js";

const SEVERITIES = { info: "info", minor: "warning", major: "error", critical: "fatal" } as const;

const Output = v.array(
  v.object({
    check_name: v.string(),
    description: v.string(),
    severity: v.picklist(["info", "minor", "major", "critical"]),
    location: v.object({
      path: v.string(),
      positions: v.object({ begin: v.object({ line: v.number(), column: v.number() }) }),
    }),
  }),
);

const Notebook = v.object({
  cells: v.array(
    v.object({ cell_type: v.string(), source: v.union([v.string(), v.array(v.string())]) }),
  ),
});

const NOTEBOOK_LINE = /^(.+?):cell (\d+):(\d+):(\d+): (info|warning|error)\[([\w-]+)\] (.*)$/;
const SUMMARY = /^(All checks passed|Found \d+ diagnostic)/;

function revealedBy(rule: string, message: string): string | undefined {
  if (rule !== "revealed-type") return undefined;
  return message.replace(/^[^:]*: /, "").replace(/^`(.*)`$/s, "$1");
}

export function parseGitlabOutput(cwd: string, result: ProcessResult): ReportedDiagnostic[] {
  return parseJsonOutput("ty", result, Output).map((item) => {
    const rule = item.check_name;
    const message = item.description.replace(`${rule}: `, "");
    if (item.severity === "critical") throw new ProgramError(`ty failed: ${message}`);
    return {
      path: resolve(cwd, item.location.path),
      ...item.location.positions.begin,
      rule,
      severity: SEVERITIES[item.severity],
      message,
      revealed: revealedBy(rule, message),
    };
  });
}

function codeLinesBefore(path: string, cell: number): number {
  const { cells } = v.parse(Notebook, JSON.parse(readFileSync(path, "utf8")));
  return cells
    .slice(0, cell - 1)
    .filter(({ cell_type }) => cell_type === "code")
    .reduce((lines, { source }) => lines + [source].flat().join("").split("\n").length, 0);
}

/** Only the concise format gives positions within a notebook, and it counts them by cell. */
export function parseNotebookOutput(cwd: string, result: ProcessResult): ReportedDiagnostic[] {
  const lines = result.stdout.trim().split(/\r?\n/);
  if (result.exitCode > 1 || !SUMMARY.test(lines.pop() ?? "")) throw exitError("ty", result);
  return lines.map((text) => {
    const match = NOTEBOOK_LINE.exec(text);
    if (!match) throw garbled("ty", text);
    const [, file, cell, line, column, severity, rule, message] = match;
    const path = resolve(cwd, file);
    return {
      path,
      line: codeLinesBefore(path, Number(cell)) + Number(line),
      column: Number(column),
      rule,
      severity: severity as ReportedDiagnostic["severity"],
      message,
      revealed: revealedBy(rule, message),
    };
  });
}
