import { exhaustiveEnumMembers } from "../features/index.js";
import { upcalls } from "../features/upcalls.js";
import { Inference } from "../infer/context.js";
import { reportUnsupportedOperation } from "../infer/expressions/operators.js";
import { overloadsOf } from "../infer/functions/index.js";
import { reachableDefinitions } from "../infer/places/index.js";
import { semantics } from "../types/semantics.js";

export function connectFeatures(): void {
  semantics.exhaustiveEnumMembers = exhaustiveEnumMembers;
  upcalls.reachableDefinitions = reachableDefinitions;
  upcalls.overloadsOf = (fn) => overloadsOf(fn).overloads;
  upcalls.valueIn = (scope, expr) => new Inference(scope).infer(expr);
  upcalls.typeExpressionIn = (scope, expr) => new Inference(scope).inferTypeExpression(expr);
  upcalls.reportUnsupportedOperation = reportUnsupportedOperation;
  upcalls.annotationIn = (scope, expr, binder) => {
    const cx = new Inference(scope);
    return cx.within({ binder }, () => cx.inferAnnotation(expr));
  };
}
