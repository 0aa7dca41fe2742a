import { memberOf } from "../members/index.js";
import { memo } from "../query/memo.js";
import { query } from "../query/query.js";
import { resolveAlias } from "../types/aliases.js";
import { UNKNOWN } from "../types/atoms.js";
import { signaturesOf } from "../types/callables.js";
import { knownObjectFallback } from "../types/known-objects.js";
import { Policy } from "../types/lookup.js";
import {
  type BoundMethodType,
  type ClassType,
  type GenericContext,
  type IntersectionType,
  type Type,
  type TypeVarType,
} from "../types/model.js";
import { gradualSignature, type Signature } from "../types/signature.js";
import { boundsOf } from "../types/typevars.js";
import { calleeOfClassObject, calleeOfNarrowedClass } from "./constructors.js";
import { withReceiverBound } from "./receiver.js";
import { calleeOfKnownObject, calleeOfSpecialForm } from "./special-callees.js";

/** How an object is called. `type` is always the object as the caller sees it. */
export type Callee = Overloads | Constructor | Alternatives | NotCallable;

export interface Overloads {
  readonly kind: "overloads";
  readonly type: Type;
  /** What diagnostics name: the function, or the `__call__` method of `type`. */
  readonly source: Type;
  readonly signatures: readonly Signature[];
  /** Arguments that precede the written ones, such as `self`. */
  readonly implicit: readonly Type[];
  readonly isPossiblyMissing: boolean;
  readonly role: "new" | "init" | undefined;
}

/** Each stage runs if the one before it returned an instance of the class. */
export interface Constructor {
  readonly kind: "constructor";
  readonly type: Type;
  readonly cls: ClassType;
  /** In terms of `variables`. */
  readonly instance: Type;
  /** Copies of the class's type parameters, if the call is to solve them. */
  readonly variables: GenericContext | undefined;
  readonly metaclassCall: Callee | undefined;
  readonly allocator: Callee | undefined;
  readonly initializer: Callee | undefined;
  /** The methods that the class defines only on some paths. */
  readonly possiblyMissing: readonly string[];
}

/** Every member of a union must accept the call, and one member of an intersection. */
export interface Alternatives {
  readonly kind: "union" | "intersection";
  readonly type: Type;
  readonly members: readonly Callee[];
}

export interface NotCallable {
  readonly kind: "not-callable";
  readonly type: Type;
}

const NO_TYPES: readonly Type[] = [];

export function overloads(
  type: Type,
  signatures: readonly Signature[],
  implicit: readonly Type[] = NO_TYPES,
): Overloads {
  return {
    kind: "overloads",
    type,
    source: type,
    signatures,
    implicit,
    isPossiblyMissing: false,
    role: undefined,
  };
}

export function mapOverloads(callee: Callee, map: (leaf: Overloads) => Overloads): Callee {
  if (callee.kind === "overloads") return map(callee);
  if (callee.kind !== "union" && callee.kind !== "intersection") return callee;
  return { ...callee, members: callee.members.map((member) => mapOverloads(member, map)) };
}

/** `__call__` or `__new__` can lead back to the object itself. */
const inProgress: Type[] = [];
const MAX_NESTING = 32;

export function calleeOf(type: Type): Callee {
  const isClass =
    type.kind === "class" || type.kind === "generic-alias" || type.kind === "subclass-of";
  return isClass && inProgress.length === 0 ? rememberedCallee(type) : findCallee(type);
}

/** A constructor takes many lookups and new signatures to assemble, and most are called often. */
const rememberedCallee: (type: Type) => Callee = query(findCallee, {
  initial: (type) => overloads(type, [gradualSignature(UNKNOWN)]),
});

const calleeOfMethod = memo((method: BoundMethodType) => {
  const { fn, receiver } = method;
  const signatures = signaturesOf(fn).map((each) => withReceiverBound(each, receiver));
  return overloads(method, signatures, [receiver]);
});

const calleeOfDynamic = memo((type: Type) => overloads(type, [gradualSignature(type)]));

function findCallee(type: Type): Callee {
  switch (type.kind) {
    case "function":
      return overloads(type, signaturesOf(type));
    case "callable":
      if (type.signatures.length === 0) return { kind: "not-callable", type };
      return overloads(type, type.signatures);
    case "bound-method":
      return calleeOfMethod(type);
    case "dynamic":
    case "never":
      return calleeOfDynamic(type);
    case "union":
      return { kind: "union", type, members: type.members.map(calleeOf) };
    default:
      if (inProgress.includes(type) || inProgress.length > MAX_NESTING)
        return overloads(type, [gradualSignature(UNKNOWN)]);
      inProgress.push(type);
      try {
        return indirectCalleeOf(type);
      } finally {
        inProgress.pop();
      }
  }
}

function indirectCalleeOf(type: Type): Callee {
  switch (type.kind) {
    case "alias":
      return calleeOf(resolveAlias(type));
    case "class":
    case "generic-alias":
    case "subclass-of":
      return calleeOfClassObject(type);
    case "typevar":
      return calleeOfVariable(type);
    case "intersection":
      return calleeOfIntersection(type);
    case "known-object":
      return calleeOfKnownObject(type) ?? calleeOfInstance(knownObjectFallback(type.object));
    case "special-form":
      return calleeOfSpecialForm(type) ?? { kind: "not-callable", type };
    case "instance":
    case "protocol":
    case "newtype":
    case "enum-literal":
    case "property":
      return calleeOfInstance(type);
    default:
      return { kind: "not-callable", type };
  }
}

function calleeOfInstance(type: Type): Callee {
  const method = memberOf(type, "__call__", Policy.NoInstanceFallback | Policy.NoGetattr);
  if (!method.type) return { kind: "not-callable", type };
  const callee = calleeOf(method.type);
  if (callee.kind === "not-callable") return { kind: "not-callable", type };
  return mapOverloads(callee, (leaf) => ({
    ...leaf,
    type: leaf.type === method.type ? type : leaf.type,
    isPossiblyMissing: leaf.isPossiblyMissing || method.possiblyUndefined,
  }));
}

function calleeOfVariable(type: TypeVarType): Callee {
  const { upper, constraints } = boundsOf(type);
  if (constraints) return { kind: "union", type, members: constraints.map(calleeOf) };
  if (!upper) return { kind: "not-callable", type };
  // Through the variable itself, so that `Self` in `__call__` is the variable.
  if (upper.kind === "instance" || upper.kind === "protocol") return calleeOfInstance(type);
  return calleeOf(upper);
}

function calleeOfIntersection(type: IntersectionType): Callee {
  const narrowed = calleeOfNarrowedClass(type);
  if (narrowed) return narrowed;
  const members = type.positive.map(calleeOf).filter((member) => member.kind !== "not-callable");
  if (members.length === 0) return { kind: "not-callable", type };
  return { kind: "intersection", type, members };
}
