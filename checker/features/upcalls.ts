import type { Definition } from "../binding/definition.js";
import type { Scope } from "../binding/scope.js";
import type { AugAssign, BinOp, Expr } from "../syntax/ast.js";
import type { InferenceContext } from "../types/inference-context.js";
import type { Annotation } from "../types/lookup.js";
import type { FunctionType, Type } from "../types/model.js";

/** What features ask of inference. `checker/wiring` supplies it. */
export interface FeatureUpcalls {
  /** The reachable bindings and declarations of a name, in source order. */
  reachableDefinitions(scope: Scope, name: string): readonly Definition[];
  /** The `@overload` definitions that precede an implementation. */
  overloadsOf(fn: FunctionType): readonly FunctionType[];
  /** Evaluates an annotation that belongs to no region. Whoever checks it reports its faults. */
  annotationIn(scope: Scope, expr: Expr, binder: Definition | undefined): Annotation;
  /** The same for a value. */
  valueIn(scope: Scope, expr: Expr): Type;
  /** The same for a type expression. */
  typeExpressionIn(scope: Scope, expr: Expr): Type;
  reportUnsupportedOperation(
    cx: InferenceContext,
    node: BinOp | AugAssign,
    left: Type,
    right: Type,
  ): void;
}

export const upcalls = {} as FeatureUpcalls;
