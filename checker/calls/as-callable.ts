import { query } from "../query/query.js";
import { resolveAlias } from "../types/aliases.js";
import { UNKNOWN } from "../types/atoms.js";
import { callableType, signaturesOf } from "../types/callables.js";
import { originOf } from "../types/classes.js";
import { Decorated } from "../types/decorator-data.js";
import { genericContext, identityArgumentFor } from "../types/generics.js";
import {
  type CallableForm,
  type CallableType,
  type FunctionType,
  type Type,
  type TypeVarType,
} from "../types/model.js";
import {
  gradualSignature,
  signature,
  type Signature,
  updateSignature,
} from "../types/signature.js";
import { substituteSignatures } from "../types/substitute.js";
import { updateTypeVar } from "../types/typevars.js";
import { type Callee, calleeOf, type Constructor } from "./callee.js";
import { isInstanceOf } from "./evaluate.js";
import { bindSignatures, boundSignatures } from "./receiver.js";
import { CONSTRUCTOR_FRESHNESS } from "./solver/freshen.js";

/** The ways in which an object can be called, one for each member of a union. */
export function asCallables(given: Type): readonly CallableType[] | undefined {
  const type = resolveAlias(given);
  switch (type.kind) {
    case "callable":
      return [type];
    case "function":
      return [callableType(signaturesOf(type), formOf(type))];
    case "bound-method":
      return [callableType(boundSignatures(type.fn, type.receiver), "function")];
    case "dynamic":
      return [callableType([gradualSignature(type, type)])];
    case "union": {
      const members = type.members.map(asCallables);
      return members.every((each) => each !== undefined) ? members.flat() : undefined;
    }
    default:
      return indirectCallables(type);
  }
}

function formOf({ decorators }: FunctionType): CallableForm {
  if (decorators & Decorated.ClassMethod) return "classmethod";
  return decorators & Decorated.StaticMethod ? "staticmethod" : "function";
}

const indirectCallables: (type: Type) => readonly CallableType[] | undefined = query(
  (type: Type) => callablesOfCallee(calleeOf(type)),
  { initial: () => [callableType([gradualSignature(UNKNOWN, UNKNOWN)])] },
);

function callablesOfCallee(callee: Callee): readonly CallableType[] | undefined {
  switch (callee.kind) {
    case "not-callable":
      return undefined;
    case "overloads":
      return callee.isPossiblyMissing
        ? undefined
        : [callableType(callee.implicit.reduce(bindSignatures, callee.signatures))];
    case "constructor":
      return callablesOfConstructor(callee).map((each) =>
        callableType(withClassVariablesRestored(each.signatures)),
      );
    case "union": {
      const members = callee.members.map(callablesOfCallee);
      return members.every((each) => each !== undefined) ? members.flat() : undefined;
    }
    case "intersection": {
      const members = callee.members.flatMap((member) => callablesOfCallee(member) ?? []);
      return members.length > 0
        ? [callableType(members.flatMap((each) => each.signatures))]
        : undefined;
    }
  }
}

/** The typing specification's "Converting a constructor to callable". */
function callablesOfConstructor(callee: Constructor): readonly CallableType[] {
  const cls = originOf(callee.cls);
  const returnsOther = (callables: readonly CallableType[]): boolean =>
    callables.some((each) =>
      each.signatures.some(
        ({ returnType }) => returnType !== callee.instance && !isInstanceOf(returnType, cls),
      ),
    );
  const [metaclassCall, allocator, initializer] = [
    callee.metaclassCall,
    callee.allocator,
    callee.initializer,
  ].map((stage) => (stage && callablesOfCallee(stage)) ?? []);
  if (returnsOther(metaclassCall)) return metaclassCall;
  if (returnsOther(allocator)) return allocator;
  if (allocator.length + initializer.length > 0) return [...allocator, ...initializer];
  const unknown = gradualSignature(callee.instance, UNKNOWN);
  return [callableType([signature({ ...unknown, context: callee.variables })])];
}

function restored(variable: TypeVarType): TypeVarType {
  return variable.freshness === CONSTRUCTOR_FRESHNESS
    ? updateTypeVar(variable, { freshness: 0 })
    : variable;
}

function withClassVariablesRestored(signatures: readonly Signature[]): readonly Signature[] {
  return substituteSignatures(signatures, (variable) =>
    restored(variable) === variable ? undefined : identityArgumentFor(restored(variable)),
  ).map((each) =>
    updateSignature(each, { context: genericContext(each.context?.variables.map(restored) ?? []) }),
  );
}
