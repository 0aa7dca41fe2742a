import { Diagnostic, spanOf } from "../diagnostics/diagnostic.js";
import { LATEST_PYTHON_VERSION, type PythonVersion } from "../text/python-version.js";
import type { TextRange } from "../text/range.js";
import type { SourceFile } from "../text/source-file.js";
import type { Expr, Stmt } from "./ast.js";
import { Cursor, NestingTooDeep } from "./grammar/cursor.js";
import { Allow, parseExpressionList } from "./grammar/expressions.js";
import { LISTS } from "./grammar/lists.js";
import { parseStatements } from "./grammar/statements.js";
import type { SyntaxProblem } from "./lexer/lexer.js";
import type { ParsedModule } from "./parsed-module.js";

export interface ParseOptions {
  readonly pythonVersion: PythonVersion;
  /** Accepts IPython's escapes. By default, true for a source with cells. */
  readonly notebook?: boolean;
  /** For valid stubs: a class body is parsed on first use, and its comments and errors are not listed. */
  readonly defersClassBodies?: boolean;
}

/** Never throws on bad input: it recovers, and lists the errors. */
export function parseModule(source: SourceFile, options: ParseOptions): ParsedModule {
  const { text } = source;
  const { pythonVersion, notebook = source.cells !== undefined } = options;
  const starts = source.cells?.map((cell) => cell.start) ?? [0];
  let nodeCount = 1;
  // Each cell of a notebook is parsed alone, so that an error cannot reach into the next.
  const cells = starts.map((start, index) => {
    const end = starts[index + 1] ?? text.length;
    const cursor = new Cursor(text, {
      pythonVersion,
      start,
      end,
      firstId: nodeCount,
      notebook,
      parenthesized: false,
    });
    cursor.defersClassBodies = options.defersClassBodies === true;
    const { body, problems } = parseCell(cursor);
    nodeCount = cursor.nextId;
    return {
      cursor,
      body,
      problems: source.cells ? problems.map((problem) => keepBefore(end, problem)) : problems,
    };
  });
  const toDiagnostic = (problem: SyntaxProblem): Diagnostic =>
    new Diagnostic("invalid-syntax", spanOf(source, problem), problem.message);
  const versionErrors = cells.flatMap((cell) => cell.cursor.versionErrors).map(toDiagnostic);
  return {
    source,
    module: {
      kind: "Module",
      id: 0,
      start: 0,
      end: text.length,
      body: cells.flatMap((cell) => cell.body),
    },
    nodeCount,
    comments: cells.flatMap((cell) => cell.cursor.comments),
    multilineTokens: cells.flatMap((cell) => cell.cursor.multilineTokens),
    errors: [...cells.flatMap((cell) => cell.problems).map(toDiagnostic), ...versionErrors],
    versionErrors,
  };
}

function parseCell(cursor: Cursor): { body: Stmt[]; problems: SyntaxProblem[] } {
  try {
    const body = parseStatements(cursor, LISTS.module);
    return { body, problems: problemsOf(cursor) };
  } catch (error) {
    if (error instanceof NestingTooDeep) return { body: [], problems: [error] };
    throw error;
  }
}

/** The end of a cell is also the start of the next one. */
function keepBefore(limit: number, problem: SyntaxProblem): SyntaxProblem {
  return problem.start < limit
    ? problem
    : { message: problem.message, start: limit - 1, end: limit - 1 };
}

/** In source order. Where the lexer has complained, the parser's complaint adds nothing. */
function problemsOf({ lexicalErrors, errors }: Cursor): SyntaxProblem[] {
  const taken = new Set(lexicalErrors.map((error) => error.start));
  return [...lexicalErrors, ...errors.filter((error) => !taken.has(error.start))].sort(
    (first, second) => first.start - second.start,
  );
}

export type StringAnnotation =
  | { readonly kind: "expression"; readonly expression: Expr }
  | { readonly kind: "error"; readonly message: string; readonly range: TextRange };

/** `range` is the text between the quotes. Triple quotes count as parentheses. */
export function parseStringAnnotation(source: SourceFile, range: TextRange): StringAnnotation {
  const { start, end } = range;
  const parenthesized = /^(?:"""|''')$/.test(source.text.slice(Math.max(0, start - 3), start));
  const cursor = new Cursor(source.text, {
    pythonVersion: LATEST_PYTHON_VERSION,
    start,
    end,
    firstId: -1,
    notebook: false,
    parenthesized,
  });
  let problem: SyntaxProblem;
  try {
    const expression = parseExpressionList(cursor, Allow.Plain);
    while (cursor.at("newline")) cursor.advance();
    if (!cursor.at("end of file")) cursor.error("Unexpected token at the end of an expression");
    if (cursor.errors.length + cursor.lexicalErrors.length === 0)
      return { kind: "expression", expression };
    [problem] = problemsOf(cursor);
  } catch (error) {
    if (!(error instanceof NestingTooDeep)) throw error;
    problem = error;
  }
  return {
    kind: "error",
    message: problem.message,
    range: { start: problem.start, end: problem.end },
  };
}
