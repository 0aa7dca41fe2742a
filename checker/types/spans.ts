import { type Definition, targetRange } from "../binding/definition.js";
import { type Span, spanOf } from "../diagnostics/diagnostic.js";
import type * as ast from "../syntax/ast.js";
import type { TextRange } from "../text/range.js";
import type { ClassLiteral, FunctionType } from "./model.js";

export function definitionSpan(definition: Definition): Span {
  return spanOf(definition.file.source, targetRange(definition));
}

export function classNameRange({ origin }: ClassLiteral): TextRange {
  return origin.kind === "statement" ? origin.node.name : origin.node;
}

/** `C(Base)` of `class C(Base):`, or the call that makes the class. */
export function classHeaderSpan(cls: ClassLiteral): Span {
  const { start, end } = classNameRange(cls);
  const headerEnd = cls.origin.kind === "statement" ? (cls.origin.node.arguments?.end ?? end) : end;
  return spanOf(cls.file.source, { start, end: headerEnd });
}

export function functionNameSpan(fn: FunctionType): Span {
  return definitionSpan(fn.definition);
}

/** `f(x: int) -> str` of the `def`. */
export function functionSignatureSpan(definition: Definition): Span {
  const { name, parameters, returns } = definition.node as ast.FunctionDef;
  return spanOf(definition.file.source, { start: name.start, end: (returns ?? parameters).end });
}
