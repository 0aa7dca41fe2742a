import type * as ast from "../../syntax/ast.js";
import { parseStringAnnotation } from "../../syntax/parser.js";
import type { TextRange } from "../../text/range.js";
import { quoteString } from "../../types/display/literals.js";
import { Mode } from "../../types/inference-context.js";
import type { Inference } from "../context.js";
import { Position, suchPositions } from "./position.js";

/** Each level of quoting parses the text again, so a string inside a string is kept short. */
const MAX_NESTED_STRING_LENGTH = 24;

const OPENING = /^([a-z]*)("""|'''|"|')/i;

/** Parses a string annotation and runs `work` on it. Undefined if the string is not valid as one. */
export function withinString<T>(
  cx: Inference,
  string: ast.StringLiteral,
  work: (inner: ast.Expr) => T,
): T | undefined {
  const range = contentRange(cx, string);
  const inner = range && parseContent(cx, string, range);
  if (!inner) return undefined;
  const { flags, enclosingString } = cx.mode;
  const nesting = flags & Mode.InStringAnnotation ? Position.NestedString : 0;
  return cx.within(
    {
      flags: flags | nesting | Mode.Deferred | Mode.InStringAnnotation,
      enclosingString: enclosingString ?? string,
    },
    () => work(inner),
  );
}

/** The text between the quotes, if it is the string's value as it stands. */
function contentRange(cx: Inference, string: ast.StringLiteral): TextRange | undefined {
  if (string.parts.length > 1) {
    cx.report(
      "implicit-concatenated-string-type-annotation",
      string,
      "Type expressions cannot span multiple string literals",
    );
    return undefined;
  }
  const text = cx.file.source.text.slice(string.start, string.end);
  const [opening, prefix, quote] = OPENING.exec(text)!;
  if (/r/i.test(prefix)) {
    cx.report(
      "raw-string-type-annotation",
      string,
      `Raw string literals are not allowed in ${suchPositions(cx)}`,
    );
    return undefined;
  }
  if (text.includes("\\")) {
    cx.report(
      "escape-character-in-forward-annotation",
      string,
      `Escape characters are not allowed in ${suchPositions(cx)}`,
    );
    return undefined;
  }
  const start = string.start + opening.length;
  return { start, end: Math.max(start, string.end - quote.length) };
}

function parseContent(
  cx: Inference,
  string: ast.StringLiteral,
  content: TextRange,
): ast.Expr | undefined {
  const report = (range: TextRange, message: string): ReturnType<Inference["report"]> =>
    cx
      .report("invalid-syntax-in-forward-annotation", range, "Syntax error in forward annotation")
      .label(message);
  const advice = "remove the redundant nested quotes";
  if (cx.mode.flags & Position.NestedString) {
    report(string, `Too many levels of nested string annotations; ${advice}`);
    return undefined;
  }
  if (cx.mode.flags & Mode.InStringAnnotation && string.value.length > MAX_NESTED_STRING_LENGTH) {
    report(string, `Nested string annotation is too long; ${advice}`);
    return undefined;
  }
  const parsed = parseStringAnnotation(cx.file.source, content);
  if (parsed.kind === "expression") return parsed.expression;
  const diagnostic = report(parsed.range, parsed.message);
  if (parsed.range.start !== content.start || parsed.range.end !== content.end)
    diagnostic.secondary(cx.span(content));
  if (!string.value.includes("\n"))
    diagnostic.help(`Did you mean \`typing.Literal[${quoteString(string.value)}]\`?`);
  return undefined;
}
