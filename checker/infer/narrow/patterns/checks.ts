import { explainNotCheckable, isRuntimeCheckable } from "../../../features/protocol/index.js";
import { isAssignableTo, isDisjointFrom } from "../../../relations/index.js";
import type * as ast from "../../../syntax/ast.js";
import { UNKNOWN } from "../../../types/atoms.js";
import { show } from "../../../types/display.js";
import { knownInstance } from "../../../types/known-classes.js";
import type { ClassLiteral } from "../../../types/model.js";
import { semantics } from "../../../types/semantics.js";
import { specialForm } from "../../../types/special-forms.js";
import { homogeneousTuple } from "../../../types/tuples.js";
import type { Inference } from "../../context.js";
import { inferPatternExpressions, patternsIn } from "./cases.js";
import { matchArgsOf } from "./match-args.js";

const RAISES = "This will raise `TypeError` at runtime";

/** Infers and checks the pattern of a case, with its captures; not its guard or body. */
export function inferCasePattern(cx: Inference, node: ast.MatchCase): void {
  cx.include(inferPatternExpressions(cx.index.casePatterns.get(node)!));
  for (const pattern of patternsIn(node.pattern)) {
    if (pattern.kind === "MatchClass") checkClassPattern(cx, pattern);
    const capture = cx.index.definitionOf(pattern);
    if (capture) cx.includeDefinition(capture);
  }
}

function checkClassPattern(cx: Inference, pattern: ast.MatchClass): void {
  const type = cx.typeOf(pattern.cls);
  if (type === specialForm("AbcCallable")) {
    checkPositionalCount(cx, pattern, "collections.abc.Callable", 0);
  } else if (type.kind === "class") {
    if (checkRuntimeClass(cx, pattern.cls, type)) checkMatchArgs(cx, pattern, type);
  } else if (!isAssignableTo(type, knownInstance("type"))) {
    const headline = `\`${show(type)}\` cannot be used in a class pattern because it is not a type`;
    cx.report("invalid-match-pattern", pattern.cls, headline).label(RAISES);
  }
}

/** False, and reported, if `isinstance` would refuse the class. */
function checkRuntimeClass(cx: Inference, node: ast.Expr, cls: ClassLiteral): boolean {
  const category = semantics.classCategory(cls);
  if (category === "nominal" || (category === "protocol" && isRuntimeCheckable(cls))) return true;
  const refusal = `\`${cls.name}\` cannot be used in a class pattern`;
  if (category === "typed-dict") {
    cx.report("isinstance-against-typed-dict", node, `\`TypedDict\` class ${refusal}`).label(
      RAISES,
    );
    return false;
  }
  const diagnostic = cx
    .report("isinstance-against-protocol", node, `Class ${refusal}`)
    .label(RAISES);
  explainNotCheckable(diagnostic, cls, "a match class pattern");
  return false;
}

function checkMatchArgs(cx: Inference, pattern: ast.MatchClass, cls: ClassLiteral): void {
  if (pattern.patterns.length === 0) return;
  const matchArgs = matchArgsOf(cls);
  if (matchArgs.kind === "self") checkPositionalCount(cx, pattern, show(cls), 1);
  // A stub may have left the attribute out.
  else if (matchArgs.kind === "missing" && (cls.known || !cls.file.source.isStub))
    checkPositionalCount(cx, pattern, show(cls), 0);
  if (matchArgs.kind !== "defined") return;
  if (matchArgs.names) checkPositionalCount(cx, pattern, show(cls), matchArgs.names.length);
  else if (isDisjointFrom(matchArgs.type, homogeneousTuple(UNKNOWN))) {
    cx.report(
      "invalid-match-pattern",
      pattern.patterns[0],
      `\`__match_args__\` for \`${show(cls)}\` must be an exact tuple, not \`${show(matchArgs.type)}\``,
    );
  }
}

function checkPositionalCount(
  cx: Inference,
  { patterns }: ast.MatchClass,
  className: string,
  limit: number,
): void {
  if (patterns.length <= limit) return;
  cx.report(
    "invalid-match-pattern",
    patterns[limit],
    `Too many positional subpatterns for \`${className}\`: expected ${limit}, got ${patterns.length}`,
  );
}
