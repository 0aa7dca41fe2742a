import type { Scope } from "../../binding/scope.js";
import { generatorTypesOf, type GeneratorTypes, iterate } from "../../calls/operations/index.js";
import { explainUnassignable, isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { walk } from "../../syntax/walk.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { show, showTogether } from "../../types/display.js";
import { knownClassOfInstance, knownInstance, noneType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { filterUnion } from "../../types/union.js";
import type { Inference } from "../context.js";
import { canReachEnd } from "../flow/index.js";
import { declaredReturnType } from "../functions/index.js";
import { explainEmptyBody, hasEmptyBody, mayOmitBody } from "./empty-bodies.js";
import { checkSoundness } from "./soundness.js";

const MISMATCH = "Return type does not match returned value";

export function returnAnnotationOf(scope: Scope): ast.Expr | undefined {
  return scope.kind === "function" ? (scope.node as ast.FunctionDef).returns : undefined;
}

function declaredTypeOf(scope: Scope): Type | undefined {
  const { definition } = scope;
  if (!returnAnnotationOf(scope) || definition?.kind !== "function") return undefined;
  return declaredReturnType(definition);
}

/** What the annotation of a generator function says that it yields, is sent and returns. */
export function annotatedGeneratorTypes(scope: Scope): GeneratorTypes | undefined {
  const declared = declaredTypeOf(scope);
  if (!declared) return undefined;
  const known = knownClassOfInstance(resolveAlias(declared));
  if (known !== "Iterable" && known !== "AsyncIterable") return generatorTypesOf(declared);
  const yielded = iterate(declared, known === "AsyncIterable").element;
  return { yielded, sent: undefined, returned: undefined };
}

/** What the `return` statements of a function must give. */
export function expectedReturnType(scope: Scope): Type | undefined {
  return scope.isGenerator ? annotatedGeneratorTypes(scope)?.returned : declaredTypeOf(scope);
}

/** A type guard is a `bool` to the function that returns it. */
function runtimeTypeOf(declared: Type): Type {
  return resolveAlias(declared).kind === "type-guard" ? knownInstance("bool") : declared;
}

export function inferReturn(cx: Inference, statement: ast.Return): void {
  const declared = expectedReturnType(cx.scope);
  const { value } = statement;
  const inferred = value ? cx.infer(value, declared) : noneType();
  if (!declared) return;
  // `NotImplemented` tells Python to try the other operand, so any function may return it.
  const actual = filterUnion(
    inferred,
    (each) => knownClassOfInstance(each) !== "NotImplementedType",
  );
  const expected = runtimeTypeOf(declared);
  const range = value ?? statement;
  const annotation = returnAnnotationOf(cx.scope)!;
  if (isAssignableTo(actual, expected))
    return checkSoundness(cx, "Return", range, actual, expected, annotation);
  const [declaredText, actualText] = showTogether([declared, actual]);
  const diagnostic = cx
    .report("invalid-return-type", range, MISMATCH)
    .label(`expected \`${declaredText}\`, found \`${actualText}\``)
    .secondary(cx.span(annotation), `Expected \`${declaredText}\` because of return type`);
  explainUnassignable(diagnostic, actual, expected);
}

/** Checks what a function returns by reaching its end, or by being a generator. */
export function checkFunctionEnd(cx: Inference, node: ast.FunctionDef): void {
  const { scope } = cx;
  const declared = declaredTypeOf(scope);
  if (!declared || (scope.isGenerator && !checkGeneratorAnnotation(cx, node, declared))) return;
  const expected = expectedReturnType(scope);
  if (!expected || isAssignableTo(noneType(), runtimeTypeOf(expected))) return;
  const isEmpty = hasEmptyBody(node);
  if ((isEmpty && mayOmitBody(scope)) || !canReachEnd(scope)) return;
  const hasReturn = hasReturnStatement(node);
  const diagnostic = cx.report(
    isEmpty ? "empty-body" : "invalid-return-type",
    node.returns!,
    `Function ${hasReturn ? "can implicitly return" : "always implicitly returns"} \`None\`, which is not assignable to return type \`${show(expected)}\``,
  );
  if (!hasReturn)
    diagnostic.info(
      "Consider changing the return annotation to `-> None` or adding a `return` statement",
    );
  if (isEmpty) explainEmptyBody(diagnostic, scope);
}

function hasReturnStatement(fn: ast.FunctionDef): boolean {
  let found = false;
  walk(fn, (node) => {
    found ||= node.kind === "Return";
    return !found && (node === fn || node.kind !== "FunctionDef");
  });
  return found;
}

function checkGeneratorAnnotation(cx: Inference, node: ast.FunctionDef, declared: Type): boolean {
  const { isAsync } = node;
  const name = isAsync ? "AsyncGeneratorType" : "GeneratorType";
  const generator = knownInstance(name, isAsync ? [UNKNOWN, UNKNOWN] : [UNKNOWN, UNKNOWN, UNKNOWN]);
  if (isAssignableTo(generator, declared)) return true;
  const [noun, term] = isAsync
    ? ["an async generator", "asynchronous-generator"]
    : ["a generator", "generator"];
  cx.report("invalid-return-type", node.returns!, MISMATCH)
    .label(`expected \`${show(declared)}\`, found \`types.${name}\``)
    .info(`Function is inferred as returning \`types.${name}\` because it is ${noun} function`)
    .info(`See https://docs.python.org/3/glossary.html#term-${term} for more details`);
  return false;
}
