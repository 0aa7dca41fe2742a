import type { FunctionDefinition } from "../../binding/definition.js";
import { asCallables } from "../../calls/index.js";
import type { Inference } from "../../infer/context.js";
import { hasCalledDecorators, inferDecoratedOverload } from "../../infer/functions/definition.js";
import { signaturesOfOverload } from "../../infer/functions/overloads.js";
import { ownSignatureOf } from "../../infer/functions/signatures.js";
import { explainInconsistent, explainUnassignable, isAssignableTo } from "../../relations/index.js";
import { UNKNOWN } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { classOfDefinition } from "../../types/classes.js";
import { show, showSignature } from "../../types/display.js";

import type { FunctionType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { type Signature, updateSignature, withParameterType } from "../../types/signature.js";
import { substituteSignatures } from "../../types/substitute.js";
import { isSelf } from "../../types/typevars.js";

/** The implementation must accept what each overload accepts, and may return what it returns. */
export function checkImplementation(
  cx: Inference,
  overloads: readonly FunctionType[],
  implementation: FunctionType,
): void {
  const definition = implementation.definition as FunctionDefinition;
  const alternatives = hasCalledDecorators(definition)
    ? asCallables(inferDecoratedOverload(definition).binding ?? UNKNOWN)?.map(
        (each) => each.signatures,
      )
    : [[ownSignatureOf(definition)]];
  if (!alternatives) {
    cx.report(
      "invalid-overload",
      implementation.node.name,
      "Overload implementation is not callable after applying decorators",
    );
    return;
  }
  const signatures = overloads.flatMap(({ definition }) =>
    signaturesOfOverload(definition as FunctionDefinition),
  );
  if (isGenericConstructor(definition) || [...signatures, ...alternatives.flat()].some(isGeneric))
    return;
  for (const overload of overloads) {
    for (const signature of signaturesOfOverload(overload.definition as FunctionDefinition)) {
      const failing = alternatives.find(
        (each) => !each.some((candidate) => isConsistent(compare(candidate, signature))),
      );
      if (!failing) continue;
      const isSimple = alternatives.length === 1 && failing.length === 1;
      reportMismatch(cx, overload, implementation, signature, isSimple ? failing[0] : undefined);
    }
  }
}

/** Two pairs of a source and a target, each of which must be assignable. */
interface Comparison {
  readonly parameters: readonly [Type, Type];
  readonly returns: readonly [Type, Type];
}

/** How the variables of one `def` correspond to those of another is not specified. */
function isGeneric({ context }: Signature): boolean {
  return context?.variables.some((variable) => !isSelf(variable)) ?? false;
}

/** A constructor is generic in its class's variables. */
function isGenericConstructor({ scope, node }: FunctionDefinition): boolean {
  const isConstructor =
    scope.kind === "class" && (node.name.text === "__init__" || node.name.text === "__new__");
  return (
    isConstructor && semantics.genericContextOf(classOfDefinition(scope.definition!)) !== undefined
  );
}

/** Each `def` has a `Self` of its own, so the receivers are made gradual. */
function erased(signature: Signature): Signature {
  const [result] = substituteSignatures([signature], (variable) =>
    isSelf(variable) ? UNKNOWN : undefined,
  );
  const parameters = result.parameters.map((each) =>
    each.annotated ? each : withParameterType(each, UNKNOWN),
  );
  return updateSignature(result, { parameters });
}

function compare(implementation: Signature, overload: Signature): Comparison {
  const actual = erased(implementation);
  const promised = erased(overload);
  const inputs = (signature: Signature): Type =>
    callableType([updateSignature(signature, { returnType: UNKNOWN })]);
  return {
    parameters: [inputs(actual), inputs(promised)],
    returns: [promised.returnType, actual.returnType],
  };
}

function isConsistent({ parameters, returns }: Comparison): boolean {
  return isAssignableTo(...parameters) && isAssignableTo(...returns);
}

function reportMismatch(
  cx: Inference,
  overload: FunctionType,
  implementation: FunctionType,
  promised: Signature,
  actual: Signature | undefined,
): void {
  const diagnostic = cx
    .report(
      "invalid-overload",
      overload.node.name,
      "Overload signature is not consistent with implementation",
    )
    .secondary(cx.span(implementation.node.name), "Implementation defined here");
  if (!actual) return;
  const { parameters, returns } = compare(actual, promised);
  const acceptsAll = isAssignableTo(...parameters);
  const returnsFit = isAssignableTo(...returns);
  if (acceptsAll)
    diagnostic.headline = "Overload return type is not assignable to implementation return type";
  if (returnsFit)
    diagnostic.headline = "Implementation does not accept all arguments of this overload";
  if (!acceptsAll) {
    diagnostic.info(
      `Implementation signature \`${showSignature(actual)}\` is not assignable to overload signature \`${showSignature(promised)}\``,
    );
    explainInconsistent(diagnostic, ...parameters);
  }
  if (!returnsFit) {
    diagnostic.info(
      `Overload returns \`${show(promised.returnType)}\`, which is not assignable to implementation return type \`${show(actual.returnType)}\``,
    );
    explainUnassignable(diagnostic, ...returns);
  }
}
