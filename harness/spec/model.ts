import type { Environment, InputFile } from "../checkers/checker.js";

/** A fault in a spec, at a line of its Markdown. */
export class SpecError extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

/** A fenced block. Lines count from 1 in the Markdown file; the body starts on `line + 1`. */
export interface Fence {
  readonly line: number;
  /** The line of the closing fence. */
  readonly endLine: number;
  /** In lower case. */
  readonly language: string;
  /** The rest of the info string. */
  readonly attributes: string;
  /** With `\n` between its lines, and none after the last. */
  readonly body: string;
}

/** One fence's share of an embedded file. */
export interface CodeBlock {
  readonly fence: Fence;
  /** The line of the embedded file on which the body starts. */
  readonly firstLine: number;
  readonly snapshot: Fence | undefined;
}

export interface EmbeddedFile extends InputFile {
  /** The path as the spec spells it. */
  readonly label: string;
  readonly blocks: readonly CodeBlock[];
}

export interface Directives {
  readonly snapshotDiagnostics?: boolean;
  /** Text that the checker's crash must mention. */
  readonly expectPanic?: string;
  /** Why the section is expected to fail. */
  readonly knownBug?: string;
  /** Why the section is not run. */
  readonly skip?: string;
}

export interface SpecTest {
  /** The spec's file name and the headings above the test, joined by ` - `. */
  readonly name: string;
  /** The parts of `name`. */
  readonly titles: readonly string[];
  readonly line: number;
  readonly endLine: number;
  readonly files: readonly EmbeddedFile[];
  readonly environment: Environment;
  readonly directives: Directives;
  /** Which cell of a matrix this is, such as `3.12, win32`. It ends the last title, in brackets. */
  readonly variant?: string | undefined;
}

/** A heading, with the lines that it and its sub-sections cover. */
export interface SectionRange {
  readonly line: number;
  readonly endLine: number;
}

export interface Spec {
  readonly path: string;
  readonly lines: readonly string[];
  readonly sections: readonly SectionRange[];
  readonly tests: readonly SpecTest[];
}

export function blockAt(file: EmbeddedFile, line: number): CodeBlock {
  return file.blocks.findLast((block) => block.firstLine <= line) ?? file.blocks[0];
}

export function isNotebook(file: InputFile): boolean {
  return file.path.endsWith(".ipynb");
}

/** Where a line of an embedded file stands in the Markdown. For a notebook, that is its fence. */
export function markdownLine(file: EmbeddedFile, line: number): number {
  const { fence, firstLine } = blockAt(file, line);
  if (isNotebook(file)) return fence.line;
  return Math.min(fence.line + 1 + line - firstLine, fence.endLine);
}
