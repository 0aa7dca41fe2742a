import { query2 } from "../query/query.js";
import { isAssignableTo, isSatisfiable, whenAssignable } from "../relations/index.js";
import { resolveAlias } from "../types/aliases.js";
import { callableType, signaturesOf } from "../types/callables.js";
import { genericContext, indexOfVariable } from "../types/generics.js";
import { objectType } from "../types/known-classes.js";
import { isLiteral } from "../types/literals.js";
import { collectTypeVars } from "../types/mapper.js";
import { instanceTypeOf } from "../types/meta.js";
import { type FunctionType, Holds, type Type, type TypeVarType } from "../types/model.js";
import {
  isPositional,
  type Signature,
  updateSignature,
  withParameterType,
} from "../types/signature.js";
import { substituteSignatures } from "../types/substitute.js";
import { isSelf } from "../types/typevars.js";
import { collect } from "./solver/collect.js";
import { Evidence, fitsDeclaration } from "./solver/evidence.js";
import { mentionsAny } from "./solver/freshen.js";
import { solve } from "./solver/solve.js";

/** For `self: T` or `cls: type[T]`, the variable and the value that the receiver gives it. */
export function receiverVariable(
  original: Signature,
  receiver: Type,
): { variable: TypeVarType; value: Type } | undefined {
  const [first] = original.parameters;
  if (!first || !isPositional(first)) return undefined;
  const declared = resolveAlias(first.type);
  const variable = declared.kind === "subclass-of" ? declared.instance : declared;
  if (variable.kind !== "typevar") return undefined;
  const isOwn =
    isSelf(variable) || (original.context && indexOfVariable(original.context, variable) >= 0);
  const value = declared.kind === "subclass-of" ? instanceTypeOf(receiver) : receiver;
  return isOwn && value ? { variable, value } : undefined;
}

export function assignVariable(original: Signature, variable: TypeVarType, value: Type): Signature {
  const [assigned] = substituteSignatures([original], (each) =>
    each.identity === variable.identity ? value : undefined,
  );
  // `Self` may be replaced by itself, as in `self.method()`, and is then no longer to be solved.
  const remaining = assigned.context?.variables.filter(
    (each) => each.identity !== variable.identity,
  );
  return updateSignature(assigned, { context: remaining && genericContext(remaining) });
}

/** The signature with `Self` replaced by what the receiver makes it. The first parameter stays. */
export function withSelfBound(original: Signature, receiver: Type): Signature {
  if (!(original.flags & Holds.Self)) return original;
  const found = receiverVariable(original, receiver);
  if (!found || !isSelf(found.variable)) return withStraySelfBound(original, receiver);
  if (isNarrowerThanClass(found.value) && usesSelfWidely(original)) return original;
  if (!fitsDeclaration(found.variable, found.value)) return original;
  const bound = assignVariable(original, found.variable, found.value);
  // The receiver has had its say, and may mention variables that the call is about to solve.
  const [first, ...rest] = bound.parameters;
  return bound.context
    ? updateSignature(bound, { parameters: [withParameterType(first, objectType()), ...rest] })
    : bound;
}

/** A literal or a narrowed type is not what a user means by "the same type as the receiver". */
function isNarrowerThanClass(receiver: Type): boolean {
  return (
    isLiteral(receiver) || receiver.kind === "intersection" || receiver.kind === "literal-string"
  );
}

/** `Self` is the type of another parameter or a part of the result, so the call has to solve it. */
function usesSelfWidely({ parameters, returnType }: Signature): boolean {
  const isInResult = !isSelf(returnType) && (returnType.flags & Holds.Self) !== 0;
  return isInResult || parameters.some((param, at) => at > 0 && param.type.flags & Holds.Self);
}

/** `Self` in a method whose first parameter is annotated with something else. */
function withStraySelfBound(original: Signature, receiver: Type): Signature {
  const types = [...original.parameters.map((param) => param.type), original.returnType];
  const variable = collectTypeVars(...types).find(
    (each) => isSelf(each) && original.definition && each.binder === original.definition,
  );
  if (!variable) return original;
  const value = fitsDeclaration(variable, receiver) ? receiver : instanceTypeOf(receiver);
  return value ? assignVariable(original, variable, value) : original;
}

function acceptsReceiver(original: Signature, receiver: Type): boolean {
  const [first] = original.parameters;
  if (!first || first.type === receiver || !isPositional(first)) return true;
  const found = receiverVariable(original, receiver);
  if (found) return fitsDeclaration(found.variable, found.value);
  return original.context && first.type.flags & Holds.TypeVar
    ? isSatisfiable(whenAssignable(receiver, first.type, original.context))
    : isAssignableTo(receiver, first.type);
}

export function withoutFirstParameter(original: Signature): Signature {
  const [first, ...parameters] = original.parameters;
  return first && isPositional(first) ? updateSignature(original, { parameters }) : original;
}

/**
 * Fills in the variables that an annotation such as `self: Box[T]` leaves no choice for. With
 * `isFinal`, no call will see the receiver again, so it also decides those that it only bounds.
 */
function withReceiverSolved(original: Signature, receiver: Type, isFinal: boolean): Signature {
  const { context, parameters } = original;
  const [first] = parameters;
  if (!context || !first || !isPositional(first) || !(first.type.flags & Holds.TypeVar))
    return original;
  // The receiver has to fit only one member of a union, so no variable in it is fixed yet.
  if (resolveAlias(first.type).kind === "union") return original;
  const evidence = new Evidence(context);
  collect(evidence, first.type, receiver);
  const solution = solve(evidence);
  return substituteSignatures([original], (variable) => {
    const value = solution[indexOfVariable(context, variable)];
    if (!value) return undefined;
    const bounds = evidence.bounds.get(variable.identity);
    const isPinned =
      bounds?.lower.some((type) => bounds.upper.includes(type)) ||
      variable.declaration.varKind !== "TypeVar";
    return isPinned || isFinal ? value : undefined;
  })[0];
}

/** The signature as a call through this receiver uses it. The first parameter stays. */
export const withReceiverBound: (original: Signature, receiver: Type) => Signature = query2(
  (original: Signature, receiver: Type) => {
    const bound = withSelfBound(original, receiver);
    const isPlain =
      !bound.context || mentionsAny(receiver, bound.context) || receiverVariable(bound, receiver);
    const solved = isPlain ? bound : withReceiverSolved(bound, receiver, false);
    return solved === bound || acceptsReceiver(solved, receiver) ? solved : bound;
  },
  { initial: (original) => original },
);

function bindOne(original: Signature, receiver: Type): Signature {
  const found = receiverVariable(original, receiver);
  return withoutFirstParameter(
    found
      ? assignVariable(original, found.variable, found.value)
      : withReceiverSolved(original, receiver, true),
  );
}

/** The signatures without their first parameter, less the overloads that are for other receivers. */
export function bindSignatures(
  signatures: readonly Signature[],
  receiver: Type,
): readonly Signature[] {
  return fittingSignatures(signatures, receiver).map((each) => bindOne(each, receiver));
}

function fittingSignatures(signatures: readonly Signature[], receiver: Type): readonly Signature[] {
  const bound = signatures.map((each) => withSelfBound(each, receiver));
  return bound.length > 1 ? bound.filter((each) => acceptsReceiver(each, receiver)) : bound;
}

const boundCallable = query2(
  (fn: FunctionType, receiver: Type) => callableType(bindSignatures(signaturesOf(fn), receiver)),
  { initial: (fn) => callableType(signaturesOf(fn).map(withoutFirstParameter)) },
);

export function boundSignatures(fn: FunctionType, receiver: Type): readonly Signature[] {
  return boundCallable(fn, receiver).signatures;
}

/** As `boundSignatures`, but a variable that the receiver only bounds is left for the call to solve. */
export function openBoundSignatures(fn: FunctionType, receiver: Type): readonly Signature[] {
  return fittingSignatures(signaturesOf(fn), receiver).map((each) => {
    const found = receiverVariable(each, receiver);
    if (!found) return withoutFirstParameter(withReceiverSolved(each, receiver, false));
    const open = withoutFirstParameter(each);
    const used = collectTypeVars(open.returnType, ...open.parameters.map((param) => param.type));
    return used.includes(found.variable) && !isSelf(found.variable)
      ? open
      : bindOne(each, receiver);
  });
}
