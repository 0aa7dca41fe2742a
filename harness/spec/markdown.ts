import type { Code, Nodes, Root } from "mdast";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { type Fence, SpecError } from "./model.js";
import { type Outline, shortOutlines, wholeOutline } from "./outline.js";

/** The parts of a Markdown document that mean something in a spec. */
export type Element =
  | {
      readonly kind: "heading";
      readonly line: number;
      readonly depth: number;
      readonly title: string;
    }
  | { readonly kind: "comment"; readonly line: number; readonly text: string }
  | { readonly kind: "fence"; readonly fence: Fence; readonly label: string | undefined };

/** Titles and labels are read from the source, so inline syntax need not be parsed. */
const INLINE_CONSTRUCTS = [
  "attention",
  "autolink",
  "characterEscape",
  "characterReference",
  "codeText",
  "definition",
  "hardBreakEscape",
  "htmlText",
  "labelEnd",
  "labelStartImage",
  "labelStartLink",
];

/** Markdown parsers take quadratic time, and then overflow the stack, on deeper lists and quotes. */
const DEEP_CONTAINER = /^(?:[ \t]*(?:>|[-+*][ \t]|\d{1,9}[.)][ \t])){100}/;
const HIDDEN_PYTHON_FENCE = /^[ \t>]*(?:`{3,}|~{3,})[ \t]*(?:py|python|pyi|ipynb)\b/i;
const ODD_CHARACTER = /(?![ \t])[\p{Cc}\p{Cf}\p{Zs}]/u;
const DISGUISE_LENGTH = 24;
/** Parsing takes quadratic time. An outline this long is a whole document, or one endless list. */
const MAX_OUTLINE_LINES = 30_000;
const LABEL = /^[ \t>]*(?:(?:[-+*]|\d+[.)])[ \t]+)?`([^`]+)`[ \t]*:[ \t]*$/;

const parser = unified()
  .use(remarkParse)
  .data("micromarkExtensions", [{ disable: { null: INLINE_CONSTRUCTS } }])
  .freeze();

/** Past this many, the parsed outlines are dropped, so that a long watch stays small. */
const MAX_PARSED_OUTLINES = 5000;
const parsedOutlines = new Map<string, Root>();

export function readElements(lines: readonly string[]): Element[] {
  const outlines = shortOutlines(lines, frontMatterLength(lines));
  const roots = outlines?.map(parseShortOutline) ?? [];
  if (!outlines?.every((outline, index) => endsAsExpected(roots[index], outline)))
    return readWholeDocument(lines);
  return outlines.flatMap((outline, index) => new ElementReader(lines, outline).read(roots[index]));
}

/** What `readElements` gives, by the slow way that suits every document. */
export function readWholeDocument(lines: readonly string[]): Element[] {
  const outline = wholeOutline(lines, frontMatterLength(lines));
  return new ElementReader(lines, outline).read(parseOutline(outline));
}

function frontMatterLength(lines: readonly string[]): number {
  if (lines[0].trimEnd() !== "---" || !/^(?:[\w"'-][^:]*:|---|#)/.test(lines[1] ?? "")) return 0;
  const end = lines.findIndex(
    (line, index) => index > 0 && /^(---|\.\.\.)\s*$|^(```|~~~)/.test(line),
  );
  return end > 0 && /^[-.]/.test(lines[end]) ? end + 1 : 0;
}

function parseOutline({ lines, origins }: Outline): Root {
  const deep = lines.findIndex((line) => line.length >= 100 && DEEP_CONTAINER.test(line));
  if (deep >= 0) throw new SpecError(origins[deep], "Lists and quotes are nested too deeply here.");
  if (lines.length > MAX_OUTLINE_LINES) {
    throw new SpecError(
      origins[0],
      `The Markdown from here on has over ${MAX_OUTLINE_LINES} lines that cannot be read in parts. Look for an unclosed fence or HTML block, or split the spec.`,
    );
  }
  return parser.parse(lines.join("\n"));
}

function parseShortOutline(outline: Outline): Root {
  if (parsedOutlines.size > MAX_PARSED_OUTLINES) parsedOutlines.clear();
  const key = outline.lines.join("\n");
  const root = parsedOutlines.get(key) ?? parseOutline(outline);
  parsedOutlines.set(key, root);
  return root;
}

/** What looked like a heading or a fence may have been a part of some HTML. */
function endsAsExpected({ children }: Root, { lines, ending }: Outline): boolean {
  const last = children.at(-1);
  return (
    ending === undefined ||
    (last?.type === ending &&
      last.position?.start.line === lines.length - Number(ending === "code"))
  );
}

class ElementReader {
  private readonly elements: Element[] = [];

  constructor(
    private readonly lines: readonly string[],
    private readonly outline: Outline,
  ) {}

  read(parent: Nodes): Element[] {
    if (!("children" in parent)) return this.elements;
    let previous: Nodes | undefined;
    for (const node of parent.children) {
      if (node.type === "code") this.readCode(node, previous);
      else if (node.type === "html") this.readHtml(node);
      else if (node.type === "heading") {
        if (parent.type === "root") this.readHeading(node, node.depth);
      } else if (node.type === "paragraph") this.requireNoDisguise(node);
      else this.read(node);
      previous = node;
    }
    return this.elements;
  }

  private startOf(node: Nodes): number {
    return this.outline.origins[(node.position?.start.line ?? 1) - 1];
  }

  /** One line of the outline may stand for a run of prose. */
  private endOf(node: Nodes): number {
    return this.outline.origins[node.position?.end.line ?? 1] - 1;
  }

  private sourceOf(node: Nodes): string[] {
    return this.lines.slice(this.startOf(node) - 1, this.endOf(node));
  }

  /** Text pasted from a web page or a terminal can look like a heading or a fence, and be neither. */
  private requireNoDisguise(paragraph: Nodes): void {
    this.sourceOf(paragraph).forEach((text, offset) => {
      const start = text.slice(0, DISGUISE_LENGTH);
      const odd = ODD_CHARACTER.exec(start)?.[0];
      if (odd === undefined) return;
      const plain = start.replace(/\p{Cc}\[[\d;]*m|\p{Cf}/gu, "").replace(/\p{Zs}/gu, " ");
      if (!/^ {0,3}#{1,6} /.test(plain) && !HIDDEN_PYTHON_FENCE.test(plain)) return;
      const code = odd.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
      throw new SpecError(
        this.startOf(paragraph) + offset,
        `The invisible character U+${code} keeps this line from being a heading or a fence. Type its start again.`,
      );
    });
  }

  private readHeading(node: Nodes, depth: number): void {
    const source = this.sourceOf(node).map((line) => line.trim());
    const title =
      source.length > 1
        ? source.slice(0, -1).join(" ")
        : source[0]
            .replace(/^#+/, "")
            .replace(/[ \t]#+$/, "")
            .trim();
    this.elements.push({ kind: "heading", line: this.startOf(node), depth, title });
  }

  private readHtml(node: Nodes): void {
    const line = this.startOf(node);
    const source = this.sourceOf(node).join("\n");
    const rest = source.replace(/<!--([^]*?)(-->|$)/g, (whole, text: string, end, at: number) => {
      const start = line + source.slice(0, at).split("\n").length - 1;
      if (!end) throw new SpecError(start, "This HTML comment is never closed: add `-->`.");
      this.elements.push({ kind: "comment", line: start, text: text.trim() });
      return whole.replace(/[^\n]/g, "");
    });
    const hidden = rest.split("\n").findIndex((text) => HIDDEN_PYTHON_FENCE.test(text));
    if (hidden >= 0) {
      throw new SpecError(
        line + hidden,
        "This fence is part of the HTML above it. Put a blank line before it.",
      );
    }
  }

  private readCode(node: Code, previous: Nodes | undefined): void {
    const line = this.startOf(node);
    const endLine = this.endOf(node);
    const opening = this.lines[line - 1].slice((node.position?.start.column ?? 1) - 1);
    const marker = /^(`{3,}|~{3,})/.exec(opening)?.[0];
    if (marker === undefined) {
      if (!HIDDEN_PYTHON_FENCE.test(opening)) return;
      throw new SpecError(
        line,
        "This fence is indented too far, so Markdown shows it as plain text.",
      );
    }
    const wasLeftOut =
      this.outline.ending === "code" && node.position?.end.line === this.outline.lines.length;
    if (!wasLeftOut && !this.isClosed(node, marker)) {
      throw new SpecError(line, `This fence is never closed: add a line with ${marker}.`);
    }
    const body = wasLeftOut ? this.lines.slice(line, endLine - 1).join("\n") : node.value;
    const [, language, attributes] =
      /^([^\s{]*)(.*)$/s.exec(opening.slice(marker.length).trim()) ?? [];
    const fence = {
      line,
      endLine,
      language: language?.toLowerCase() ?? "",
      attributes: attributes?.trim() ?? "",
      body,
    };
    this.requireNoFenceWithin(fence, marker);
    const label =
      previous?.type === "paragraph" ? LABEL.exec(this.lines[this.endOf(previous) - 1]) : null;
    const standsAlone = previous !== undefined && this.startOf(previous) === this.endOf(previous);
    this.elements.push({ kind: "fence", fence, label: standsAlone ? label?.[1] : undefined });
  }

  private isClosed(node: Code, marker: string): boolean {
    const source = this.sourceOf(node);
    const bodyLines = node.value === "" ? 0 : node.value.split("\n").length;
    const last = source[source.length - 1].replace(/^[\s>]*/, "");
    return source.length >= bodyLines + 2 && last.startsWith(marker);
  }

  /** A forgotten closing fence makes one block of two, and of the prose between them. */
  private requireNoFenceWithin({ line, body }: Fence, marker: string): void {
    if (!body.includes(marker)) return;
    const inner = body
      .split("\n")
      .findIndex((text) => text.startsWith(marker) && /^[`~]+ ?\w+\s*$/.test(text));
    if (inner < 0) return;
    throw new SpecError(
      line,
      `This fence is not closed before the next one opens, on line ${line + 1 + inner}. Close it, or make it longer than the fences in it.`,
    );
  }
}
