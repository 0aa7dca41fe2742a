import type { LambdaParameterDefinition } from "../../binding/definition.js";
import type { Scope } from "../../binding/scope.js";
import { asCallables } from "../../calls/index.js";
import { Assumption } from "../../query/engine.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { knownInstance } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import {
  isPositional,
  isVariadic,
  type Parameter,
  parameter,
  type Signature,
  signature,
} from "../../types/signature.js";
import { homogeneousTuple } from "../../types/tuples.js";
import { membersOf, union } from "../../types/union.js";
import { Inference } from "../context.js";
import { addBinding } from "../places/index.js";
import { type InferenceResult, RESULT_CYCLE } from "../result.js";
import { hasUnsolved } from "./contexts.js";

/** The parameters of each lambda whose body is being inferred. They differ with the context. */
const assumedParameters = new Assumption<ast.Lambda, readonly Parameter[]>();

/** A body is inferred anew for each context of each lambda around it. Deeper ones take no context. */
const MAX_CONTEXTUAL_LAMBDA_DEPTH = 3;

function lambdaDepthOf(scope: Scope | undefined): number {
  return scope ? lambdaDepthOf(scope.parent) + Number(scope.kind === "lambda") : 0;
}

const inferBodyAlone: (scope: Scope) => InferenceResult = query((scope: Scope) => {
  const cx = new Inference(scope);
  cx.infer((scope.node as ast.Lambda).body);
  return cx.result;
}, RESULT_CYCLE);

/** The one signature that the context asks for. */
function expectedSignature(expected: Type): Signature | undefined {
  const resolved = resolveAlias(expected);
  const members = resolved.kind === "union" ? membersOf(resolved) : [expected];
  const signatures = members.flatMap((member) => {
    if (member.kind === "callable") return member.signatures;
    return member.kind === "protocol" ? (asCallables(member)?.[0]?.signatures ?? []) : [];
  });
  return signatures.length === 1 ? signatures[0] : undefined;
}

/** Under `Callable[..., R]`, every parameter is `Any`. */
function parameterAt({ parameters, form }: Signature, at: number): Parameter | undefined {
  const isInTail = form === "gradual" && at >= parameters.length - 2;
  return isInTail
    ? parameter("positional-only", undefined, parameters.at(-1)!.type)
    : parameters[at];
}

function inferParameter(
  cx: Inference,
  node: ast.Parameter,
  given: Parameter | undefined,
): Parameter {
  const { parameterKind: kind, name } = node;
  const takesPosition = kind === "positional-only" || kind === "positional-or-keyword";
  const isGiven = given && takesPosition && isPositional(given) && !hasUnsolved(given.type);
  return parameter(kind, name.text, isGiven ? given.type : UNKNOWN, {
    annotated: !!isGiven && given.type !== UNKNOWN,
    defaultType: node.default && cx.infer(node.default),
  });
}

export function inferLambda(cx: Inference, expr: ast.Lambda, expected: Type | undefined): Type {
  const scope = cx.index.tryScopeOfNode(expr);
  const isDeep = scope !== undefined && lambdaDepthOf(scope) > MAX_CONTEXTUAL_LAMBDA_DEPTH;
  const wanted = expected && !isDeep ? expectedSignature(expected) : undefined;
  const parameters = expr.parameters.items.map((node, at) =>
    inferParameter(cx, node, wanted && parameterAt(wanted, at)),
  );
  let returnType: Type = UNKNOWN;
  if (scope) {
    const inferBody = (): Type =>
      cx.within({ scope }, () => cx.infer(expr.body, wanted?.returnType));
    if (isDeep) {
      const result = inferBodyAlone(scope);
      cx.include(result);
      returnType = result.typeOf(expr.body);
    } else {
      returnType =
        parameters.length > 0 ? assumedParameters.during(expr, parameters, inferBody) : inferBody();
    }
  }
  const form = parameters.length === 2 && parameters.every(isVariadic) ? "gradual" : "standard";
  return callableType([signature({ parameters, returnType, form })], "function");
}

function typeInBody(node: ast.Parameter, assumed: Parameter | undefined): Type {
  if (node.parameterKind === "variadic") return homogeneousTuple(UNKNOWN);
  if (node.parameterKind === "keyword-variadic")
    return knownInstance("dict", [knownInstance("str"), UNKNOWN]);
  if (assumed?.annotated) return assumed.type;
  return assumed?.defaultType ? union([UNKNOWN, assumed.defaultType]) : UNKNOWN;
}

export function inferLambdaParameter(cx: Inference, definition: LambdaParameterDefinition): void {
  const assumed = assumedParameters.get(definition.owner)?.[definition.index];
  addBinding(cx, definition, typeInBody(definition.node, assumed));
}
