import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { DIVERGENT, UNKNOWN } from "../../types/atoms.js";
import { genericAlias, instanceOf } from "../../types/classes.js";
import { dynamicArgumentFor, identityArgumentFor, specialization } from "../../types/generics.js";
import { Mode } from "../../types/inference-context.js";
import { asKnownObject } from "../../types/known-objects.js";
import { collectTypeVars, mapType } from "../../types/mapper.js";
import {
  Holds,
  type Type,
  type TypeVarBounds,
  type TypeVarDeclaration,
  type TypeVarType,
} from "../../types/model.js";
import { TYPE_CYCLE } from "../../types/recursion.js";
import { substitute } from "../../types/substitute.js";
import { homogeneousTuple } from "../../types/tuples.js";
import { boundTypeVar, NO_BOUNDS } from "../../types/typevars.js";
import type { Inference } from "../context.js";
import { inferDeferred } from "../regions.js";
import { evaluateParameters } from "../type-expressions/callables.js";
import { evaluate } from "../type-expressions/evaluate.js";
import { Accept, isValidated, reportForm } from "../type-expressions/position.js";
import { paramSpecArgument } from "../type-expressions/type-arguments.js";
import { checkDefaultAgainstBounds, checkDefaultScope } from "./default-checks.js";

/** Where a type variable's bound, constraints and default are written. */
export interface VariableSyntax {
  readonly bound: ast.Expr | undefined;
  readonly boundKeyword?: ast.Keyword | undefined;
  readonly constraints: readonly ast.Expr[] | undefined;
  readonly default: ast.Expr | undefined;
}

export function syntaxOf({ definition, varKind }: TypeVarDeclaration): VariableSyntax {
  if (definition?.kind === "type-parameter") {
    const { bound, default: fallback } = definition.node;
    return bound?.kind === "Tuple"
      ? { bound: undefined, constraints: bound.elements, default: fallback }
      : { bound, constraints: undefined, default: fallback };
  }
  const call = definition?.kind === "assignment" ? definition.statement.value : undefined;
  if (call?.kind !== "Call")
    return { bound: undefined, constraints: undefined, default: undefined };
  const { args, keywords } = call.arguments;
  const keyword = (name: string): ast.Keyword | undefined =>
    keywords.find((each) => each.name?.text === name);
  const isPlain = varKind === "TypeVar";
  return {
    bound: isPlain ? keyword("bound")?.value : undefined,
    boundKeyword: keyword("bound"),
    constraints: isPlain && args.length > 1 ? args.slice(1) : undefined,
    default: keyword("default")?.value,
  };
}

export function hasDefault(declaration: TypeVarDeclaration): boolean {
  return syntaxOf(declaration).default !== undefined;
}

/** The deferred part of a type variable. Legacy variables that it mentions bind to its definition. */
export function inferBoundsAndDefault(cx: Inference, declaration: TypeVarDeclaration): void {
  const syntax = syntaxOf(declaration);
  const isLazy = declaration.style === "pep695" || cx.file.source.isStub;
  const flags = Mode.InTypeExpression | (isLazy ? Mode.Deferred : 0);
  cx.within({ flags, binder: declaration.definition }, () => {
    if (syntax.bound && isGeneric(evaluate(cx, syntax.bound)))
      cx.report(
        "invalid-type-variable-bound",
        syntax.boundKeyword ?? syntax.bound,
        "TypeVar upper bound cannot be generic",
      );
    for (const constraint of syntax.constraints ?? []) {
      if (isGeneric(evaluate(cx, constraint)))
        cx.report(
          "invalid-type-variable-constraints",
          constraint,
          "TypeVar constraint cannot be generic",
        );
    }
    if (syntax.default) cx.record(syntax.default, evaluateDefault(cx, declaration, syntax.default));
  });
  const { definition } = declaration;
  if (
    definition?.kind === "type-parameter" &&
    syntax.constraints &&
    syntax.constraints.length < 2
  ) {
    cx.report(
      "invalid-type-variable-constraints",
      definition.node.bound!,
      "TypeVar must have at least two constrained types",
    );
  }
  if (syntax.default && isValidated(cx) && checkDefaultScope(cx, declaration, syntax.default))
    checkDefaultAgainstBounds(cx, declaration, syntax, syntax.default);
}

function isGeneric(type: Type): boolean {
  return (type.flags & Holds.TypeVar) !== 0 && collectTypeVars(type).length > 0;
}

function evaluateDefault(cx: Inference, declaration: TypeVarDeclaration, expr: ast.Expr): Type {
  switch (declaration.varKind) {
    case "ParamSpec": {
      const parameters = evaluateParameters(cx, expr);
      if (parameters && expr.kind !== "Subscript") return paramSpecArgument(parameters);
      cx.report(
        "invalid-paramspec",
        expr,
        "The default value to `ParamSpec` must be either a list of types, `ParamSpec`, or `...`",
      );
      return dynamicArgumentFor(boundTypeVar(declaration, undefined));
    }
    case "TypeVarTuple": {
      const type = evaluate(cx, expr, Accept.Unpacked);
      if (collectTypeVars(type).some((each) => each.declaration === declaration))
        reportForm(
          cx,
          expr,
          `The default of TypeVarTuple \`${declaration.name}\` cannot unpack the variable itself`,
        );
      const unpacked = asKnownObject(type, "unpacked")?.type;
      if (unpacked) return unpacked;

      if (type.kind !== "dynamic") {
        cx.report(
          "invalid-legacy-type-variable",
          expr,
          "The default value for `TypeVarTuple` must be an unpacked tuple type or another TypeVarTuple",
        );
      }
      return homogeneousTuple(UNKNOWN);
    }
    default:
      return evaluate(cx, expr);
  }
}

/** A bound or constraint that is generic is an error, and is left out. */
export const declaredBounds: (declaration: TypeVarDeclaration) => TypeVarBounds = query(
  (declaration: TypeVarDeclaration): TypeVarBounds => {
    const { bound, constraints } = syntaxOf(declaration);
    if (!bound && (constraints?.length ?? 0) < 2) return NO_BOUNDS;
    const result = inferDeferred(declaration.definition!);
    const types = (bound ? [bound] : constraints!).map((expr) => result.typeOf(expr));
    if (result.fallback || types.some(isGeneric)) return NO_BOUNDS;
    return bound
      ? { upper: types[0], constraints: undefined }
      : { upper: undefined, constraints: types };
  },
  { initial: () => NO_BOUNDS },
);

/** The default `Node` of `Node`'s own variable would be `Node[Node[...]]` without end. */
function cutSelfDefault(type: Type, declaration: TypeVarDeclaration): Type {
  return mapType(type, {
    interest: Holds.Dynamic,
    visit(part) {
      const cls = part.kind === "instance" ? part.cls : undefined;
      if (cls?.kind !== "generic-alias") return undefined;
      const { context, types } = cls.specialization;
      const at = context.variables.findIndex((each) => each.declaration === declaration);
      if (at < 0 || types[at].kind === "dynamic" || !(types[at].flags & Holds.Dynamic))
        return undefined;
      const cut = types.map((each, index) => (index === at ? DIVERGENT : each));
      return instanceOf(genericAlias(cls.origin, specialization(context, cut)));
    },
  });
}

const declaredDefault: (variable: TypeVarType) => Type = query((variable: TypeVarType) => {
  const { declaration, binder } = variable;
  const type = inferDeferred(declaration.definition!).typeOf(syntaxOf(declaration).default!);
  return substitute(cutSelfDefault(type, declaration), (other) =>
    other.binder === declaration.definition
      ? identityArgumentFor(boundTypeVar(other.declaration, binder))
      : undefined,
  );
}, TYPE_CYCLE);

export function defaultOf(variable: TypeVarType): Type | undefined {
  return hasDefault(variable.declaration) ? declaredDefault(variable.identity) : undefined;
}
