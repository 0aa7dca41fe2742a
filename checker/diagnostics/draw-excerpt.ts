import stringWidth from "string-width";
import type { Label } from "./diagnostic.js";
import { lastLineOf, type Excerpt } from "./excerpts.js";
import { printable, type Paint, type Style } from "./style.js";

/** Source lines are cut to fit this many columns, gutter included. */
const OUTPUT_WIDTH = 140;
/** Deeper indentation than this is cut, down to `KEPT_INDENT`. */
const MAX_INDENT = 26;
const KEPT_INDENT = 22;
const LABEL_PADDING = 6;

/** The part of a label that falls on one line, in display columns. */
interface Mark {
  readonly kind: "single" | "start" | "end";
  readonly label: Label;
  readonly from: number;
  readonly to: number;
  readonly message: string;
}

type Row = ({ char: string; style?: Style } | undefined)[];

function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(printable(text));
}

function marksOn({ file, labels }: Excerpt, line: number): Mark[] {
  const range = file.lineRange(line);
  const column = (offset: number): number =>
    widthOf(file.text.slice(range.start, Math.min(offset, range.end)));
  const marks: Mark[] = [];
  for (const label of labels) {
    const { start, end } = label.span;
    const starts = file.lineOf(start) === line;
    const ends = lastLineOf(label) === line;
    if (!starts && !ends) continue;
    // A label that takes in the line break ends on it.
    const from = starts ? column(start) : Math.max(0, column(end) - (end > range.end ? 0 : 1));
    const kind = starts ? (ends ? "single" : "start") : "end";
    marks.push({
      kind,
      label,
      from,
      to: Math.max(from + 1, kind === "single" ? column(end) : 0),
      message: ends ? printable(label.message ?? "") : "",
    });
  }
  return marks.sort((a, b) => b.from - a.from);
}

/** How many rows below the underline each message goes, for marks from right to left. */
function messageDepths(marks: readonly Mark[]): number[] {
  const overlap = (a: Mark, b: Mark, padding: number): boolean =>
    a.from < b.to + padding && b.from < a.to + padding;
  let depth = 0;
  return marks.map((mark, index) => {
    const rest = marks.slice(index + 1);
    if (
      depth === 0 &&
      mark.message &&
      [...rest, ...marks.filter((wider) => wider.from === mark.from && wider.to > mark.to)].some(
        (next) =>
          overlap(next, mark, 0) &&
          (next.message || next.from !== mark.from || next.to !== mark.to),
      )
    )
      depth++;
    // A secondary message keeps clear of a bare primary underline on the same span.
    if (
      depth === 0 &&
      mark.message &&
      marks.some(
        (other) =>
          other.label.primary && !other.message && other.from === mark.from && other.to === mark.to,
      )
    )
      depth++;
    const own = depth;
    const collides = (next: Mark): boolean => {
      const padding = next.message ? next.message.length + 2 : 0;
      const bothTakeRoom =
        (mark.message || mark.kind !== "single") && (next.message || next.kind !== "single");
      if (mark.kind !== "single" && next.kind !== "single") return true;
      return (
        Boolean(bothTakeRoom) &&
        (overlap(next, mark, padding) || next.kind !== "single" || mark.kind !== "single")
      );
    };
    if (rest.some(collides)) depth++;
    return own;
  });
}

/** The first column to show, so that the labels stay in view on long lines. */
function firstColumn(texts: readonly string[], marks: readonly Mark[], room: number): number {
  const indent = texts.reduce(
    (least, text) => (text.trim() ? Math.min(least, text.search(/\S/)) : least),
    Infinity,
  );
  const spanLeft = Math.max(0, Math.min(...marks.map((mark) => mark.from)) - LABEL_PADDING);
  const spanRight = Math.max(...marks.map((mark) => mark.to)) + LABEL_PADDING;
  const labelRight =
    Math.max(...marks.map((mark) => mark.to + (mark.message ? mark.message.length + 1 : 0))) +
    LABEL_PADDING;
  const left =
    indent > MAX_INDENT && indent < Infinity ? Math.min(indent - KEPT_INDENT, spanLeft) : 0;
  if (texts.every((text) => widthOf(text) - left <= room) || labelRight - left <= room) return left;
  if (labelRight - spanLeft <= room)
    return Math.max(0, spanLeft - Math.floor((room - (labelRight - spanLeft)) / 2));
  if (spanRight - spanLeft <= room)
    return Math.max(0, spanLeft - Math.floor((room - (spanRight - spanLeft)) / 5) * 2);
  return spanLeft;
}

function cutLine(text: string, left: number, room: number): string {
  if (left === 0 && widthOf(text) <= room) return text;
  let shown = "";
  let column = 0;
  for (const char of text) {
    const start = column;
    column += widthOf(char);
    if (column > left + room) return shown.replace(/.$/u, "…");
    if (left === 0 || start > left) shown += char;
    else if (column > left) shown = "…".padEnd(column - left);
  }
  return shown;
}

function put(row: Row, column: number, text: string, style?: Style): void {
  for (const char of text) row[Math.max(0, column++)] = { char, style };
}

function rowText(row: Row, paint: Paint): string {
  const runs: { text: string; style?: Style }[] = [];
  for (const cell of row) {
    const last = runs.at(-1);
    if (last && last.style === cell?.style) last.text += cell?.char ?? " ";
    else runs.push({ text: cell?.char ?? " ", style: cell?.style });
  }
  return runs.map((run) => paint(run.style, run.text)).join("");
}

/** The numbered source lines, each followed by its underlines and messages. */
export function drawExcerpt(
  excerpt: Excerpt,
  { gutterWidth, margin }: { readonly gutterWidth: number; readonly margin: number },
  primaryStyle: Style,
  paint: Paint,
): string[] {
  const { file, firstLine, lastLine } = excerpt;
  const lines = Array.from({ length: lastLine - firstLine + 1 }, (_, index) => firstLine + index);
  const texts = lines.map((line) => printable(file.slice(file.lineRange(line))));
  const marksByLine = lines.map((line) => marksOn(excerpt, line));
  const lanes = lanesOf(excerpt);
  const room = OUTPUT_WIDTH - gutterWidth - 3 - margin;
  const left = firstColumn(texts, marksByLine.flat(), room);
  const styleOf = (label: Label): Style => (label.primary ? primaryStyle : "gutter");
  const output: string[] = [];

  lines.forEach((line, index) => {
    let marks = marksByLine[index];
    const source: Row = [];
    put(source, margin, cutLine(texts[index], left, room));
    // A span that starts with its line is opened in the margin, with no row of its own.
    const opensInMargin =
      marks.length > 0 &&
      marks.every((mark) => mark.kind === "start" && mark.from <= texts[index].search(/\S|$/));
    if (opensInMargin) {
      for (const { label } of marks) put(source, lanes.get(label) ?? 0, "/", styleOf(label));
      marks = [];
    }
    const depths = messageDepths(marks);
    const deepest = Math.max(0, ...depths);
    const rows = Array.from(
      { length: marks.length === 0 ? 0 : deepest === 0 ? 1 : deepest + 2 },
      (): Row => [],
    );
    const shift = margin - left;
    marks.forEach(({ kind, label, from }, at) => {
      const lane = lanes.get(label);
      if (lane === undefined) return;
      put(
        rows[depths[at]],
        lane + 1,
        "_".repeat(Math.max(0, from + shift - lane - 1)),
        styleOf(label),
      );
      for (const row of kind === "start"
        ? rows.slice(depths[at] + 1)
        : rows.slice(0, depths[at] + 1))
        put(row, lane, "|", styleOf(label));
    });
    for (const [label, lane] of lanes) {
      if (file.lineOf(label.span.start) >= line || lastLineOf(label) < line) continue;
      for (const row of lastLineOf(label) === line ? [source] : [source, ...rows])
        put(row, lane, "|", styleOf(label));
    }
    marks.forEach(({ kind, label, from, message }, at) => {
      if (message || kind !== "single")
        for (const row of rows.slice(1, depths[at] + 1))
          put(row, from + shift, "|", styleOf(label));
    });
    marks.forEach(({ label, from, to, message }, at) => {
      if (depths[at] === 0) put(rows[0], to + shift + 1, message, styleOf(label));
      else put(rows[depths[at] + 1], from + shift, message, styleOf(label));
    });
    // Short underlines go over long ones, and primary ones over their equals.
    const layered = [...marks].sort(
      (a, b) =>
        b.to - b.from - (a.to - a.from) || Number(a.label.primary) - Number(b.label.primary),
    );
    for (const { label, from, to } of layered)
      put(
        rows[0],
        from + shift,
        (label.primary ? "^" : "-").repeat(Math.max(1, Math.min(to, left + room) - from)),
        styleOf(label),
      );
    [source, ...rows].forEach((row, at) => {
      const number = at === 0 ? String(line - excerpt.cell.firstLine + 1) : "";
      const text = rowText(row, paint);
      output.push(paint("gutter", `${number.padStart(gutterWidth)} |`) + (text ? ` ${text}` : ""));
    });
  });
  return output;
}

/** The columns that the excerpt needs for labels that span several lines. */
export function marginOf(excerpt: Excerpt): number {
  const lanes = lanesOf(excerpt);
  return lanes.size === 0 ? 0 : Math.max(...lanes.values()) + 2;
}

/** The margin column of each label that spans several lines. */
function lanesOf({ file, labels }: Excerpt): Map<Label, number> {
  const lanes = new Map<Label, number>();
  const busyUntil: number[] = [];
  for (const label of labels) {
    const first = file.lineOf(label.span.start);
    if (lastLineOf(label) === first) continue;
    const free = busyUntil.findIndex((line) => line < first);
    const lane = free < 0 ? busyUntil.length : free;
    busyUntil[lane] = lastLineOf(label);
    lanes.set(label, lane);
  }
  return lanes;
}
