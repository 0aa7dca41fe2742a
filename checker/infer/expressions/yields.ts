import { callDunder } from "../../calls/index.js";
import { generatorTypesOf, iterate } from "../../calls/operations/index.js";
import { explainUnassignable, isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import type { TextRange } from "../../text/range.js";
import { UNKNOWN } from "../../types/atoms.js";
import { showTogether } from "../../types/display.js";
import { knownInstance, noneType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import { annotatedGeneratorTypes, returnAnnotationOf } from "../statements/returns.js";
import { checkSoundness } from "../statements/soundness.js";

function reportMismatch(
  cx: Inference,
  range: TextRange,
  role: "yield" | "send",
  actual: Type,
  declared: Type,
): void {
  const [actualText, declaredText] = showTogether([actual, declared]);
  const [subject, name, found] =
    role === "yield"
      ? ["Yield expression", "Yield", "expression of type"]
      : ["Send", "Send", "generator with send type"];
  const diagnostic = cx
    .report("invalid-yield", range, `${subject} type does not match annotation`)
    .label(`${found} \`${actualText}\`, expected \`${declaredText}\``)
    .secondary(
      cx.span(returnAnnotationOf(cx.scope)!),
      `Function annotated with ${role} type \`${declaredText}\` here`,
    )
    .concise(
      `${name} type \`${actualText}\` does not match annotated ${role} type \`${declaredText}\``,
    );
  if (role === "yield") explainUnassignable(diagnostic, actual, declared);
  else explainUnassignable(diagnostic, declared, actual);
}

function checkYielded(
  cx: Inference,
  expr: ast.Yield | ast.YieldFrom,
  actual: Type,
  declared: Type,
): void {
  const range = expr.value ?? expr;
  if (!isAssignableTo(actual, declared))
    return reportMismatch(cx, range, "yield", actual, declared);
  checkSoundness(cx, expr.kind, range, actual, declared, returnAnnotationOf(cx.scope)!);
}

export function inferYield(cx: Inference, expr: ast.Yield): Type {
  const declared = annotatedGeneratorTypes(cx.scope);
  const actual = expr.value ? cx.infer(expr.value, declared?.yielded) : noneType();
  if (declared?.yielded) checkYielded(cx, expr, actual, declared.yielded);
  return declared?.sent ?? UNKNOWN;
}

/** What is sent to the outer generator goes on to the iterator that `__iter__` gives. */
function sendTypeOfIterator(iterable: Type): Type | undefined {
  const { returnType } = callDunder(iterable, "__iter__", []);
  return returnType && generatorTypesOf(returnType)?.sent;
}

export function inferYieldFrom(cx: Inference, expr: ast.YieldFrom): Type {
  const outer = annotatedGeneratorTypes(cx.scope);
  const iterable = cx.infer(
    expr.value,
    outer?.yielded && knownInstance("Iterable", [outer.yielded]),
  );
  const { element, report, isGuess } = iterate(iterable);
  report?.(cx, expr.value);
  if (outer?.yielded && !isGuess) checkYielded(cx, expr, element, outer.yielded);
  const inner = generatorTypesOf(iterable);
  const accepted = inner?.sent ?? sendTypeOfIterator(iterable);
  if (outer?.sent && accepted && !isAssignableTo(outer.sent, accepted))
    reportMismatch(cx, expr.value, "send", accepted, outer.sent);
  return inner?.returned ?? UNKNOWN;
}
