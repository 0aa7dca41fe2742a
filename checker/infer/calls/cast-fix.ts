import type { PythonFile } from "../../binding/python-file.js";
import type { Edit } from "../../diagnostics/diagnostic.js";
import type * as ast from "../../syntax/ast.js";

/** Expressions that bind as tightly as the call that they replace. */
const PRIMARIES: ReadonlySet<ast.Expr["kind"]> = new Set([
  "Name",
  "Attribute",
  "Subscript",
  "Call",
  "List",
  "Set",
  "Dict",
  "ListComp",
  "SetComp",
  "DictComp",
  "StringLiteral",
  "BytesLiteral",
  "FString",
  "TString",
  "BooleanLiteral",
  "NoneLiteral",
  "EllipsisLiteral",
]);

function needsParentheses(text: string, call: ast.Call, value: ast.Expr): boolean {
  const isBracketed =
    (value.kind === "Tuple" || value.kind === "GeneratorExp") && value.parenthesized;
  if (isBracketed) return false;
  if (/[\r\n]/.test(text.slice(value.start, value.end)) && value.kind !== "Call") return true;
  if (PRIMARIES.has(value.kind)) return false;
  if (value.kind === "Named" || value.kind === "Yield" || value.kind === "YieldFrom") return true;
  // Between delimiters, nothing competes for the value's operands.
  const before = text.slice(text.lastIndexOf("\n", call.start) + 1, call.start);
  const after = text.slice(call.end, call.end + 80);
  const startsOperand = /(^|[([{,:]|[^=!<>]=|\breturn)\s*$/.test(before);
  return !(startsOperand && /^[ \t]*($|[\r\n#)\]},;])/.test(after));
}

/** Replaces `cast(T, value)` by the value. */
export function redundantCastFix(file: PythonFile, call: ast.Call, value: ast.Expr): Edit[] {
  const { text } = file.source;
  const inner = text.slice(value.start, value.end);
  return [
    {
      start: call.start,
      end: call.end,
      content: needsParentheses(text, call, value) ? `(${inner})` : inner,
    },
  ];
}
