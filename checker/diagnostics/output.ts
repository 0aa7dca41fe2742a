import type { Diagnostic, DiagnosticId, Label, Severity, Span } from "./diagnostic.js";
import { locationText, positionInCell, cellAt } from "./location.js";
import { compareText, SEVERITY_RANK } from "./order.js";
import { renderDiagnostic, type RenderOptions } from "./render.js";
import { gitlabReport, junitReport } from "./reports.js";
import { painter, printable } from "./style.js";

export const OUTPUT_FORMATS = ["full", "concise", "github", "gitlab", "junit"] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

/** Plain data, which can cross a worker boundary. */
export interface FormattedDiagnostic {
  readonly id: DiagnosticId;
  readonly severity: Severity;
  readonly path: string;
  /** In a notebook, the cell that the lines are counted in. */
  readonly cell?: number;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly message: string;
  /** Empty for the formats that are one document. */
  readonly text: string;
}

const GITHUB_LEVELS = { fatal: "error", error: "error", warning: "warning", info: "notice" };

export function formatDiagnostic(
  diagnostic: Diagnostic,
  format: OutputFormat,
  options: RenderOptions = {},
): FormattedDiagnostic {
  const { id, severity, span, conciseMessage: message } = diagnostic;
  const pathOf = ({ file }: Span): string => options.displayPath?.(file.path) ?? file.path;
  const placeOf = (place: Span): string => locationText(pathOf(place), place.file, place.start);
  const end = positionInCell(span.file, span.end);
  const data = {
    id,
    severity,
    path: pathOf(span),
    cell: cellAt(span.file, span.start).number,
    ...positionInCell(span.file, span.start),
    endLine: end.line,
    endColumn: end.column,
    message,
    text: "",
  };
  const paint = painter(options.color);
  if (format === "full") data.text = `${renderDiagnostic(diagnostic, options)}\n`;
  if (format === "concise")
    data.text = `${printable(placeOf(span))}: ${paint(severity, severity)}[${paint("bold", id)}] ${printable(message)}\n`;
  if (format === "github") data.text = githubAnnotation(diagnostic, data, placeOf);
  return data;
}

function githubAnnotation(
  diagnostic: Diagnostic,
  data: FormattedDiagnostic,
  placeOf: (span: Span) => string,
): string {
  const notes = (labels: readonly Label[], indent: string): string[] =>
    labels
      .filter((label) => label.message)
      .map((label) => `${indent}${placeOf(label.span)}: ${label.message}`);
  const lines = [
    `${placeOf(diagnostic.span)}: ${data.id}: ${data.message}`,
    ...notes(diagnostic.labels.slice(1), "  "),
  ];
  for (const sub of diagnostic.subDiagnostics) {
    const own = sub.labels.find((label) => label.primary);
    lines.push(
      `  ${own ? `${placeOf(own.span)}: ` : ""}${sub.severity}: ${sub.message}${own?.message ? `: ${own.message}` : ""}`,
      ...notes(
        sub.labels.filter((label) => label !== own),
        "    ",
      ),
    );
  }
  // GitHub takes columns only within one line, and knows nothing of cells.
  let range = `line=${data.line},col=${data.column},endLine=${data.endLine},endColumn=${data.endColumn}`;
  if (data.line !== data.endLine) range = `line=${data.line},endLine=${data.endLine}`;
  if (data.cell !== undefined) range = "line=1,col=1,endLine=1,endColumn=1";
  const file = diagnostic.span.file.path.replace(/[%\r\n:,]/g, encodeURIComponent);
  return `::${GITHUB_LEVELS[data.severity]} title=mdtest (${data.id}),file=${file},${range}::${lines.join("\n").replace(/[%\r\n]/g, encodeURIComponent)}\n`;
}

export function compareFormatted(a: FormattedDiagnostic, b: FormattedDiagnostic): number {
  return (
    compareText(a.path, b.path) ||
    (a.cell ?? 0) - (b.cell ?? 0) ||
    a.line - b.line ||
    a.column - b.column ||
    SEVERITY_RANK[a.severity] - SEVERITY_RANK[b.severity] ||
    compareText(a.id, b.id) ||
    compareText(a.message, b.message)
  );
}

/** The whole output for sorted diagnostics, without a closing count. */
export function formatReport(
  diagnostics: readonly FormattedDiagnostic[],
  format: OutputFormat,
): string {
  if (format === "gitlab") return gitlabReport(diagnostics);
  if (format === "junit") return junitReport(diagnostics);
  return diagnostics.map(({ text }) => text).join("");
}
