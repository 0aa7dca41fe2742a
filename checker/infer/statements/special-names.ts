import { moduleOfFile } from "../../modules/index.js";
import type * as ast from "../../syntax/ast.js";
import type { Type } from "../../types/model.js";
import { recognizeSpecialForm } from "../../types/special-forms.js";
import type { Inference } from "../context.js";

/** A stub writes `...` for a value that it leaves out. */
export function isOmittedValue(cx: Inference, value: ast.Expr): boolean {
  return value.kind === "EllipsisLiteral" && cx.file.source.isStub;
}

/** The special form that the standard library defines by assigning to this target, if it does. */
export function specialFormAt(cx: Inference, target: ast.Expr): Type | undefined {
  if (target.kind !== "Name" || cx.scope.kind !== "module") return undefined;
  const isStandard = moduleOfFile(cx.file)?.isStandardLibrary;
  return isStandard ? recognizeSpecialForm(cx.file.moduleName, target.name) : undefined;
}
