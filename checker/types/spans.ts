import type { Definition } from "../binding/definition.js";
import { type Span, spanOf } from "../diagnostics/diagnostic.js";
import type * as ast from "../syntax/ast.js";
import type { TextRange } from "../text/range.js";
import type { ClassLiteral, FunctionType } from "./model.js";

/** The identifier or target that a definition binds. */
function targetOf({ node }: Definition): ast.Identifier | ast.Node {
  switch (node.kind) {
    case "FunctionDef":
    case "ClassDef":
    case "TypeAlias":
    case "TypeParam":
    case "Parameter":
      return node.name;
    case "AnnAssign":
    case "AugAssign":
    case "Named":
      return node.target;
    case "Alias":
      return node.asName ?? node.name;
    case "ExceptHandler":
    case "MatchAs":
    case "MatchStar":
      return node.name ?? node;
    default:
      return node;
  }
}

export function definitionSpan(definition: Definition): Span {
  return spanOf(definition.file.source, targetOf(definition));
}

export function definitionName(definition: Definition): string {
  const target = targetOf(definition);
  return "text" in target ? target.text : definition.file.source.slice(target);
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

/** The whole parameter, with its annotation and default. */
export function parameterSpan(parameter: Definition): Span {
  return spanOf(parameter.file.source, parameter.node);
}
