import { statSync } from "node:fs";
import { readText } from "../files.js";
import { splitLines } from "../marks.js";
import type { Failure } from "../reports.js";
import { type Markup, markup } from "./markup.js";

const CONTEXT_LINES = 2;

export interface FailureGroup {
  readonly id?: string;
  readonly title: string;
  readonly note: string;
  readonly failures: readonly Failure[];
  /** The whole file, where it is at hand. */
  readonly lines: readonly string[] | undefined;
}

/** Reads each spec once. Only Markdown is read, whatever a report names. */
export function specReader(): (file: string) => readonly string[] | undefined {
  const read = new Map<string, string[] | undefined>();
  return (file) => {
    if (!read.has(file)) {
      const isSpec = file.endsWith(".md") && statSync(file, { throwIfNoEntry: false })?.isFile();
      read.set(file, isSpec ? splitLines(readText(file).trimEnd()) : undefined);
    }
    return read.get(file);
  };
}

function excerpt({ line, source }: Failure, lines: readonly string[] | undefined): Markup {
  const row = (text: string, number: number): Markup =>
    markup`<span data-line="${number}"${number === line && markup` class="here"`}>${text}</span>`;
  // The file may have changed since the run; then the report's own line is the truth.
  const current = lines?.[line - 1];
  if (
    !lines ||
    current === undefined ||
    (source !== undefined && source.trim() !== current.trim())
  ) {
    return markup`<pre>${row(source ?? "(source not available)", line)}</pre>`;
  }
  const first = Math.max(1, line - CONTEXT_LINES);
  const shown = lines.slice(first - 1, line + CONTEXT_LINES);
  return markup`<pre>${shown.map((text, offset) => row(text, first + offset))}</pre>`;
}

/** A few failures start open; many would bury the list. */
const MAX_OPEN_GROUPS = 10;

export function failuresSection(heading: string, groups: readonly FailureGroup[]): Markup | false {
  const open = groups.length <= MAX_OPEN_GROUPS && markup` open`;
  const items = groups.map(({ id, title, note, failures, lines }) => {
    const search = [title, note, ...failures.map(({ message }) => message)].join(" ");
    const rows = failures.map(
      (failure) =>
        markup`<div class="failure">${excerpt(failure, lines)}<p><span class="fail">${failure.kind}</span>\n${failure.message}</p></div>`,
    );
    return markup`<details${id && markup` id="${id}"`}${open} data-search="${search}"><summary>${title} <small>${note}</small></summary>${rows}</details>\n`;
  });
  return (
    groups.length > 0 &&
    markup`<section data-group><h2>${heading} <small>${groups.length}</small></h2>${items}</section>`
  );
}
