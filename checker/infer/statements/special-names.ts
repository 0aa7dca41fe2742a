import { moduleOfFile } from "../../modules/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { knownInstance } from "../../types/known-classes.js";
import { TRUE } from "../../types/literals.js";
import type { Type } from "../../types/model.js";
import { recognizeSpecialForm } from "../../types/special-forms.js";
import type { Inference } from "../context.js";

/** A stub writes `...` for a value that it leaves out. */
export function isOmittedValue(cx: Inference, value: ast.Expr): boolean {
  return value.kind === "EllipsisLiteral" && cx.file.source.isStub;
}

/** The type of a name that means more than its assignment says: `TYPE_CHECKING`, or a special form. */
export function specialValueOf(
  cx: Inference,
  target: ast.Expr,
  value: ast.Expr | undefined,
  declared?: Type,
): Type | undefined {
  if (target.kind !== "Name") return undefined;
  if (target.name !== "TYPE_CHECKING") {
    const isStandard = cx.scope.kind === "module" && moduleOfFile(cx.file)?.isStandardLibrary;
    return isStandard ? recognizeSpecialForm(cx.file.moduleName, target.name) : undefined;
  }
  const isFalse = value?.kind === "BooleanLiteral" && !value.value;
  const isOmitted = value ? isOmittedValue(cx, value) : cx.file.source.isStub;
  if (!(isFalse || isOmitted) || (declared && !isAssignableTo(knownInstance("bool"), declared)))
    cx.report(
      "invalid-type-checking-constant",
      target,
      "The name TYPE_CHECKING is reserved for use as a flag; only False can be assigned to it",
    );
  return TRUE;
}
