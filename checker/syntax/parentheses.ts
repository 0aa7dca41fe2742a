import type { TextRange } from "../text/range.js";
import type { SourceFile } from "../text/source-file.js";
import type { Node } from "./ast.js";

const TRIVIA = /(?:[\s\\]|#[^\r\n]*)*/y;
const ENDS_IN_OPERAND = /(?:[)\]}"']|\p{ID_Continue})$/u;
const ENDS_IN_KEYWORD =
  /\b(?:and|as|assert|await|case|del|elif|else|except|for|from|if|in|is|match|not|or|raise|return|while|with|yield)$/;
const LONGEST_KEYWORD = 8;
const CODE_BEFORE_COMMENT = /^(?:[^#"']|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')*(?=#)/;

/** The range of `node` with the parentheses that group it. Those of a call do not count. */
export function parenthesizedRange(source: SourceFile, node: Node): TextRange {
  const { text } = source;
  let { start, end } = node;
  for (;;) {
    TRIVIA.lastIndex = end;
    TRIVIA.test(text);
    const close = TRIVIA.lastIndex;
    if (text[close] !== ")") break;
    const open = endOfCodeBefore(source, start) - 1;
    if (text[open] !== "(" || opensArguments(text, open)) break;
    start = open;
    end = close + 1;
  }
  return { start, end };
}

function endOfCodeBefore(source: SourceFile, offset: number): number {
  let line = source.lineOf(offset);
  let code = source.text.slice(source.lineStarts[line - 1], offset);
  while (line > 1 && /^[\s\\]*$/.test(code)) {
    code = source.slice(source.lineRange(--line));
    code = CODE_BEFORE_COMMENT.exec(code)?.[0] ?? code;
  }
  return source.lineStarts[line - 1] + code.trimEnd().length;
}

function opensArguments(text: string, open: number): boolean {
  let end = open;
  while (text[end - 1] === " " || text[end - 1] === "\t") end--;
  const before = text.slice(Math.max(0, end - LONGEST_KEYWORD), end);
  if (/\.\w+$/.test(before) || (end === open && /\b(?:match|case)$/.test(before))) return true;
  return ENDS_IN_OPERAND.test(before) && !ENDS_IN_KEYWORD.test(before);
}
