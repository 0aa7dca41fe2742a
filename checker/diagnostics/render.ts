import type { Diagnostic, Label } from "./diagnostic.js";
import { drawExcerpt, marginOf } from "./draw-excerpt.js";
import { drawFix } from "./draw-fix.js";
import { excerptsOf } from "./excerpts.js";
import { locationText } from "./location.js";
import { painter, printable, type Style } from "./style.js";

export interface RenderOptions {
  /** Lines of source around each label; none by default. */
  readonly contextLines?: number;
  readonly color?: boolean;
  readonly displayPath?: (path: string) => string;
}

/** The diagnostic with its source excerpts, notes and fix. Ends in one newline. */
export function renderDiagnostic(diagnostic: Diagnostic, options: RenderOptions = {}): string {
  const { severity, id, headline, labels, fix } = diagnostic;
  const lines = renderPart(severity, `${severity}[${id}]`, headline, labels, options);
  for (const sub of diagnostic.subDiagnostics)
    lines.push(...renderPart(sub.severity, sub.severity, sub.message, sub.labels, options));
  const fixLines = fix
    ? drawFix(diagnostic.span.file, fix, options.contextLines ?? 0, painter(options.color))
    : [];
  return `${[...lines, ...fixLines].join("\n")}\n`;
}

function renderPart(
  style: Style,
  title: string,
  message: string,
  labels: readonly Label[],
  options: RenderOptions,
): string[] {
  const paint = painter(options.color);
  const excerpts = excerptsOf(labels, options.contextLines ?? 0);
  const width = String(
    Math.max(1, ...excerpts.map(({ lastLine, cell }) => lastLine - cell.firstLine + 1)),
  ).length;
  const margin = Math.max(0, ...excerpts.map(marginOf));
  const indent = " ".repeat(width);
  const border = paint("gutter", `${indent} |`);
  let lines = [paint(style, title) + paint("bold", `: ${printable(message)}`)];
  for (const excerpt of excerpts) {
    const { file, start } = (excerpt.labels.find((label) => label.primary) ?? excerpt.labels[0])
      .span;
    const place = printable(
      locationText(options.displayPath?.(file.path) ?? file.path, file, start),
    );
    const isFirst = excerpt === excerpts[0];
    if (!isFirst) lines.push(border);
    lines = lines.concat(
      `${indent}${paint("gutter", isFirst ? "-->" : ":::")} ${place}`,
      border,
      drawExcerpt(excerpt, { gutterWidth: width, margin }, style, paint),
    );
  }
  return lines;
}
