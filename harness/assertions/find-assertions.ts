import {
  notebookSource,
  NotebookError,
  parseModule,
  parsePythonVersion,
  LATEST_PYTHON_VERSION,
  type ParsedModule,
  SourceFile,
} from "../../checker/index.js";
import type { InputFile } from "../checkers/checker.js";
import { isNotebook } from "../spec/model.js";
import { groupBy } from "../text.js";
import { type Claim, parseComment } from "./assertion.js";
import { holdsIn, type Scope, type Setting } from "./scope.js";

export interface Assertion {
  readonly claim: Claim;
  readonly scope: Scope;
  /** As written, from its `#`. */
  readonly text: string;
  /** Its offset in the embedded file. */
  readonly start: number;
  readonly line: number;
  /** The line that it speaks of: its own, or the one after its stack. */
  readonly targetLine: number;
}

/** An embedded file, read for its assertions. */
export class AssertedFile {
  readonly source: SourceFile;
  /** Those for other checkers and environments included. */
  readonly allAssertions: readonly Assertion[];
  readonly assertions: readonly Assertion[];
  private byTarget: Map<number, Assertion[]> | undefined;
  private parsedModule: ParsedModule | undefined;

  constructor(
    file: InputFile,
    private readonly setting: Setting,
    checkerNames: readonly string[],
  ) {
    this.source = sourceOf(file);
    this.allAssertions = this.source.text.includes("#")
      ? findAssertions(this.parsed, checkerNames)
      : [];
    this.assertions = this.allAssertions.filter(
      ({ claim, scope }) => claim.kind === "malformed" || holdsIn(scope, setting),
    );
  }

  get parsed(): ParsedModule {
    const pythonVersion =
      parsePythonVersion(this.setting.environment.pythonVersion) ?? LATEST_PYTHON_VERSION;
    return (this.parsedModule ??= parseModule(this.source, { pythonVersion }));
  }

  /** All assertions that speak of a line, whatever their scope. */
  assertionsFor(line: number): readonly Assertion[] {
    this.byTarget ??= groupBy(this.allAssertions, ({ targetLine }) => targetLine);
    return this.byTarget.get(line) ?? [];
  }

  lineText(line: number): string {
    return line > this.source.lineStarts.length
      ? ""
      : this.source.slice(this.source.lineRange(line));
  }

  /** The line on which the token at this position begins. */
  tokenLine(line: number, column: number): number {
    const { source } = this;
    const { multilineTokens } = this.parsed;
    if (multilineTokens.length === 0 || line > source.lineStarts.length) return line;
    const offset =
      source.lineStarts[line - 1] + [...this.lineText(line)].slice(0, column - 1).join("").length;
    const token = multilineTokens.find(({ start, end }) => start <= offset && offset < end);
    return token ? source.lineOf(token.start) : line;
  }
}

function sourceOf(file: InputFile): SourceFile {
  if (!isNotebook(file)) return new SourceFile(file.path, file.text);
  try {
    return notebookSource(file.path, file.text);
  } catch (error) {
    // The checker reports an unreadable notebook, and nothing can assert that.
    if (error instanceof NotebookError) return new SourceFile(file.path, "");
    throw error;
  }
}

function findAssertions(
  { source, comments }: ParsedModule,
  checkerNames: readonly string[],
): Assertion[] {
  const assertions: Assertion[] = [];
  let below: Assertion | undefined;
  for (const comment of comments.toReversed()) {
    const text = source.slice(comment);
    const parts = parseComment(text, checkerNames);
    if (parts.length === 0) continue;
    const line = source.lineOf(comment.start);
    const standsAlone = source.text.slice(source.lineStarts[line - 1], comment.start).trim() === "";
    const targetLine = !standsAlone ? line : below?.line === line + 1 ? below.targetLine : line + 1;
    for (const { claim, scope, start, end } of parts.toReversed()) {
      below = {
        claim:
          targetLine > source.lineStarts.length
            ? { kind: "malformed", problem: "there is no line after it" }
            : claim,
        scope,
        text: text.slice(start, end),
        start: comment.start + start,
        line,
        targetLine,
      };
      assertions.push(below);
    }
  }
  return assertions.reverse();
}
