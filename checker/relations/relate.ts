import { resolveAlias } from "../types/aliases.js";
import { ANY, DIVERGENT, NEVER } from "../types/atoms.js";
import { callableType, parametersValue, signaturesOf } from "../types/callables.js";
import { classOfInstance, isClassType, originOf } from "../types/classes.js";
import { isObject } from "../types/known-classes.js";
import { asKnownObject, parentNewTypeOf } from "../types/known-objects.js";
import { isLiteral, isSameLiteral } from "../types/literals.js";
import { instanceTypeOf, spellOutBareType } from "../types/meta.js";
import {
  type ClassLiteral,
  type FunctionType,
  Holds,
  type KnownObjectType,
  type NewTypeInstance,
  type PropertyType,
  type Type,
} from "../types/model.js";
import { semantics } from "../types/semantics.js";
import { paramSpecPair, signature } from "../types/signature.js";
import { specialForm } from "../types/special-forms.js";
import { isParamSpec } from "../types/typevars.js";
import { relateToClassObject, relateToSubclassOf } from "./class-objects.js";
import type { Comparison } from "./comparison.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  range,
  UNSATISFIABLE,
  when,
  whenAll,
} from "./constraints/constraint-set.js";
import { relateToInstance } from "./nominal.js";
import { relateToProtocol } from "./protocols/satisfy.js";
import { coinductive } from "./recursion.js";
import {
  relateFromIntersection,
  relateFromUnion,
  relateToIntersection,
  relateToUnion,
} from "./set-theoretic.js";
import { relateToCallable } from "./signatures/callables.js";
import { relateInvariantly } from "./specializations.js";
import { relateFromTypeVar, relateToTypeVar } from "./type-variables.js";
import { relateToTypedDict } from "./typed-dicts.js";
import { upcalls } from "./upcalls.js";

/** A gradual type is no subtype of itself: its two uses may materialize differently. */
function isOwnSubtype(type: Type): boolean {
  if (!(type.flags & (Holds.Dynamic | Holds.Lazy))) return true;
  return type.kind === "function" || type.kind === "bound-method" || type.kind === "known-object";
}

/** The rules that come before a look at the kind of the target, in their order of precedence. */
export function relateTypes(c: Comparison, source: Type, target: Type): ConstraintSet {
  if (c.inferable !== undefined) {
    if (c.infers(target)) return range(source, target, undefined);
    if (c.infers(source)) return range(undefined, source, target);
  }
  const mayInfer = c.inferable !== undefined && (target.flags & Holds.TypeVar) !== 0;
  if (source === target && !mayInfer && (c.relation !== "subtyping" || isOwnSubtype(source)))
    return ALWAYS;
  if (source === NEVER || isObject(target)) return ALWAYS;
  if (source.kind === "alias" || target.kind === "alias") return relateAliases(c, source, target);
  if (source === DIVERGENT || target === DIVERGENT) return when(c.isAssignability);
  if (c.isAssignability && (source.kind === "dynamic" || target.kind === "dynamic")) return ALWAYS;

  if (c.isAssignability && inheritsAny(source)) return ALWAYS;
  if (source.kind === "union") return relateFromUnion(c, source, target);
  if (target.kind === "intersection") return relateToIntersection(c, source, target);
  if (target.kind === "union") return relateToUnion(c, source, target);
  if (source.kind === "intersection") return relateFromIntersection(c, source, target);
  if (source.kind === "typevar") return relateFromTypeVar(c, source, target);
  if (source.kind === "dynamic" && target.kind !== "protocol")
    return when(c.relation === "redundancy" && target.kind === "dynamic");
  return relateByTarget(
    c,
    c.isAssignability && target.kind === "subclass-of" ? spellOutBareType(source) : source,
    target,
  );
}

/** An instance of a class that explicitly derives from `Any` fits anywhere, as `Any` does. */
function inheritsAny(type: Type): boolean {
  return (
    type.kind === "instance" &&
    upcalls.hasDynamicBase(type.cls) &&
    derivesFromAny(originOf(type.cls))
  );
}

function derivesFromAny(cls: ClassLiteral): boolean {
  return upcalls.explicitBasesOf(cls).some((written) => {
    const annotated = asKnownObject(written, "annotated")?.type;
    const base = annotated ? (classOfInstance(annotated) ?? annotated) : written;
    if (isClassType(base)) return upcalls.hasDynamicBase(base) && derivesFromAny(originOf(base));
    return annotated ? base === ANY : base === specialForm("Any");
  });
}

const relateAliases = coinductive((c, source, target: Type) =>
  c.relate(
    source.kind === "alias" ? resolveAlias(source) : source,
    target.kind === "alias" ? resolveAlias(target) : target,
  ),
);

/** An instance of a class with a dynamic base, such as a mock, can stand in for a method. */
function mayBeAnything(c: Comparison, source: Type): boolean {
  return c.isAssignability && source.kind === "instance" && upcalls.hasDynamicBase(source.cls);
}

function relateByTarget(c: Comparison, source: Type, target: Type): ConstraintSet {
  switch (target.kind) {
    case "instance":
      return relateToInstance(c, source, target);
    case "protocol":
      return relateToProtocol(c, source, target);
    case "callable":
      return relateToCallable(c, source, target);
    case "typed-dict":
      return relateToTypedDict(c, source, target);
    case "subclass-of":
      return relateToSubclassOf(c, source, target);
    case "class":
    case "generic-alias":
      return relateToClassObject(c, source, target);
    case "typevar":
      return isParamSpec(target) && source.kind === "callable"
        ? c.relate(source, parametersOf(target))
        : relateToTypeVar(c, source, target);
    case "always-truthy":
      return when(upcalls.truthinessOf(source) === "true");
    case "always-falsy":
      return when(upcalls.truthinessOf(source) === "false");
    case "literal-string":
      return when(source.kind === "str-literal" || source.kind === "literal-string");
    case "int-literal":
    case "bool-literal":
    case "str-literal":
    case "bytes-literal":
    case "enum-literal":
      if (isLiteral(source)) return when(isSameLiteral(source, target));
      if (source.kind === "newtype") return c.relate(semantics.newTypeBase(source), target);
      return when(
        source.kind === "instance" &&
          target.kind === "enum-literal" &&
          originOf(source.cls) === target.cls &&
          semantics.exhaustiveEnumMembers(target.cls)?.length === 1,
      );
    case "newtype":
      if (source.kind !== "newtype") return UNSATISFIABLE;
      return derivesFrom(source, target) ? ALWAYS : c.relate(semantics.newTypeBase(source), target);
    case "function":
      if (mayBeAnything(c, source)) return ALWAYS;
      // A `partial` may stand in for a function that is declared for type checkers alone.
      if (source.kind === "known-object" && source.object.form === "partial" && c.isAssignability)
        return c.relate(source.object.type, callableType(signaturesOf(target)));
      return source.kind === "function" ? relateFunctions(c, source, target) : UNSATISFIABLE;
    case "bound-method":
      if (mayBeAnything(c, source)) return ALWAYS;
      if (source.kind !== "bound-method") return UNSATISFIABLE;
      return both(c.relate(source.fn, target.fn), c.relate(source.receiver, target.receiver));
    case "property":
      return source.kind === "property" ? relateProperties(c, source, target) : UNSATISFIABLE;
    case "super":
      if (source.kind !== "super") return UNSATISFIABLE;
      return both(
        relateInvariantly(c, source.pivot, target.pivot),
        relateInvariantly(c, source.owner, target.owner),
      );
    case "module":
      return when(
        source.kind === "module" &&
          source.module === target.module &&
          (c.isAssignability || source.importer === target.importer),
      );
    case "type-guard":
      if (source.kind !== "type-guard" || source.form !== target.form) return UNSATISFIABLE;
      return target.form === "TypeIs"
        ? relateInvariantly(c, source.narrowed, target.narrowed)
        : c.relate(source.narrowed, target.narrowed);
    case "type-form": {
      const denoted = typeDenotedBy(source);
      return denoted ? c.relate(denoted, target.argument) : UNSATISFIABLE;
    }
    case "known-object":
      return source.kind === "known-object" ? relateObjects(c, source, target) : UNSATISFIABLE;
    default:
      return when(source === target && target.kind === "special-form");
  }
}

/** NewTypes can be declared over each other in a circle. */
function derivesFrom(source: NewTypeInstance, target: NewTypeInstance): boolean {
  const chain = new Set([source]);
  for (const link of chain) chain.add(parentNewTypeOf(link) ?? link);
  return chain.has(target);
}

/** A ParamSpec as a parameter list, to compare with another list. */
export function parametersOf(paramSpec: Type & { kind: "typevar" }): Type {
  return parametersValue([signature({ parameters: paramSpecPair(paramSpec), returnType: NEVER })]);
}

function typeDenotedBy(value: Type): Type | undefined {
  if (value.kind === "type-form") return value.argument;
  if (value.kind === "known-object" || value.kind === "special-form")
    return upcalls.typeFromValue(value);
  return instanceTypeOf(value);
}

/** Two specializations of one `def` are compared by their signatures. */
function relateFunctions(c: Comparison, source: FunctionType, target: FunctionType): ConstraintSet {
  if (source.definition !== target.definition) return UNSATISFIABLE;
  if (source.mappedSignatures === target.mappedSignatures) return ALWAYS;
  return c.relate(callableType(signaturesOf(source)), callableType(signaturesOf(target)));
}

function relateProperties(
  c: Comparison,
  source: PropertyType,
  target: PropertyType,
): ConstraintSet {
  return whenAll(["getter", "setter", "deleter", "cls"] as const, (part) => {
    const [from, to] = [source[part], target[part]];
    return from && to ? c.relate(from, to) : when(from === to);
  });
}

function relateObjects(
  c: Comparison,
  { object: source }: KnownObjectType,
  { object: target }: KnownObjectType,
): ConstraintSet {
  if (source === target) return ALWAYS;
  if (source.form !== target.form) return UNSATISFIABLE;
  if (source.form === "typevar" && target.form === "typevar")
    return when(source.declaration === target.declaration);
  if (
    source.form === "alias" &&
    target.form === "alias" &&
    source.type.definition !== target.type.definition
  )
    return UNSATISFIABLE;
  if (!("type" in source) || !("type" in target)) return UNSATISFIABLE;
  if ("name" in source && "name" in target)
    return source.name === target.name ? c.relate(source.type, target.type) : UNSATISFIABLE;
  if ("wrapped" in source && "wrapped" in target)
    return both(
      c.isAssignability ? ALWAYS : c.relate(source.wrapped, target.wrapped),
      c.relate(source.type, target.type),
    );
  return relateInvariantly(c, source.type, target.type);
}
