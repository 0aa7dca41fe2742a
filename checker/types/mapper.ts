import { sameItems } from "../query/intern.js";
import { aliasType } from "./aliases.js";
import {
  boundMethod,
  callableType,
  propertyType,
  signaturesOf,
  updateFunction,
} from "./callables.js";
import { genericAlias, nominalInstanceOf } from "./classes.js";
import { specialization } from "./generics.js";
import { intersection } from "./intersection.js";
import { knownObject, type KnownObject } from "./known-objects.js";
import { subclassOf } from "./meta.js";
import {
  type ClassType,
  type FunctionType,
  Holds,
  type ProtocolType,
  type Specialization,
  type TupleShape,
  type Type,
  type TypedDictItem,
  type TypedDictType,
  type TypeVarType,
  type Variance,
} from "./model.js";
import { semantics } from "./semantics.js";
import { type Signature, updateSignature, withParameterType } from "./signature.js";
import {
  materializedProtocol,
  materializedTypedDict,
  synthesizedProtocol,
  synthesizedTypedDict,
} from "./structural.js";
import {
  concatShapes,
  exactTupleOf,
  fixedShape,
  homogeneousShape,
  tupleClassOf,
} from "./tuples.js";
import { isTypeVarTuple } from "./typevars.js";
import { unionKeepingAliases } from "./union.js";
import { composeVariance, flipVariance } from "./variance.js";
import { superType, typeForm, typeGuard } from "./wrappers.js";

/** A rewriting of types: specialization, promotion, materialization and others are each one. */
export interface TypeMapping {
  /** `Holds` bits: types with none of them stay as they are. Undefined to visit every type. */
  readonly interest: number | undefined;
  /** The replacement, or undefined to map the type's children. */
  visit(type: Type, variance: Variance): Type | undefined;
  /** Replaces the mapping of a signature's parameters and return type. It may give overloads. */
  visitSignature?(signature: Signature, variance: Variance): readonly Signature[];
  /** Look up the variance of type parameters. If not set, arguments count as covariant. */
  readonly followsVariance?: boolean;
  /** Enter the declared signatures of functions, which forces their inference. */
  readonly entersFunctions?: boolean;
}

export function mapType(type: Type, mapping: TypeMapping, variance: Variance = "covariant"): Type {
  if (mapping.interest !== undefined && !(type.flags & mapping.interest)) return type;
  return mapping.visit(type, variance) ?? mapChildren(type, mapping, variance);
}

/** The same array if nothing changed. */
function mapAll(types: readonly Type[], mapping: TypeMapping, variance: Variance): readonly Type[] {
  let mapped: Type[] | undefined;
  for (let at = 0; at < types.length; at++) {
    const type = mapType(types[at], mapping, variance);
    if (type !== types[at]) (mapped ??= [...types])[at] = type;
  }
  return mapped ?? types;
}

/** Rebuilds `type` from its mapped parts. */
export function mapChildren(type: Type, mapping: TypeMapping, variance: Variance): Type {
  switch (type.kind) {
    case "instance": {
      const cls = mapClass(type.cls, mapping, variance);
      return cls === type.cls ? type : nominalInstanceOf(cls);
    }
    case "generic-alias":
      return mapClass(type, mapping, variance);
    case "protocol":
      return mapProtocol(type, mapping, variance);
    case "typed-dict":
      return mapTypedDict(type, mapping, variance);
    case "union": {
      const members = mapAll(type.members, mapping, variance);
      return members === type.members ? type : unionKeepingAliases(members);
    }
    case "intersection": {
      const positive = mapAll(type.positive, mapping, variance);
      const negative = mapAll(type.negative, mapping, flipVariance(variance));
      return positive === type.positive && negative === type.negative
        ? type
        : intersection(positive, negative);
    }
    case "subclass-of": {
      const instance = mapType(type.instance, mapping, variance);
      return instance === type.instance ? type : subclassOf(instance);
    }
    case "callable": {
      const signatures = mapSignatures(type.signatures, mapping, variance);
      return signatures === type.signatures ? type : callableType(signatures, type.form);
    }
    case "function":
      return mapFunction(type, mapping, variance);
    case "bound-method":
      return boundMethod(
        mapFunction(type.fn, mapping, variance),
        mapType(type.receiver, mapping, variance),
      );
    case "property":
      return propertyType({
        getter: type.getter && mapType(type.getter, mapping, variance),
        setter: type.setter && mapType(type.setter, mapping, variance),
        deleter: type.deleter && mapType(type.deleter, mapping, variance),
        cls: type.cls && mapClass(type.cls, mapping, variance),
      });
    case "super":
      return superType(type.pivot, mapType(type.owner, mapping, variance));
    case "alias": {
      if (!type.specialization) return type;
      return aliasType(
        type.name,
        type.definition,
        mapSpecialization(type.specialization, mapping, variance),
        type.materialization,
      );
    }
    case "type-guard":
      return typeGuard(
        type.form,
        mapType(
          type.narrowed,
          mapping,
          type.form === "TypeIs" ? composeVariance(variance, "invariant") : variance,
        ),
        type.place,
      );
    case "type-form":
      return typeForm(mapType(type.argument, mapping, variance));
    case "known-object":
      return "type" in type.object ? mapKnownObject(type.object, mapping, variance) : type;
    case "dynamic":
    case "never":
    case "always-truthy":
    case "always-falsy":
    case "int-literal":
    case "bool-literal":
    case "str-literal":
    case "bytes-literal":
    case "enum-literal":
    case "literal-string":
    case "class":
    case "newtype":
    case "module":
    case "typevar":
    case "special-form":
      return type;
  }
}

export function mapClass(cls: ClassType, mapping: TypeMapping, variance: Variance): ClassType {
  if (cls.kind === "class") return cls;
  const { tuple } = cls.specialization;
  if (tuple) {
    const shape = mapShape(tuple, mapping, variance);
    return shape === tuple ? cls : (tupleClassOf(shape) ?? cls);
  }
  const mapped = mapSpecialization(cls.specialization, mapping, variance);
  return mapped === cls.specialization ? cls : genericAlias(cls.origin, mapped);
}

export function mapSpecialization(
  spec: Specialization,
  mapping: TypeMapping,
  variance: Variance,
): Specialization {
  const types = spec.types.map((type, at) => {
    if (mapping.interest !== undefined && !(type.flags & mapping.interest)) return type;
    const own = mapping.followsVariance
      ? semantics.varianceOf(spec.context.variables[at])
      : "covariant";
    return mapType(type, mapping, composeVariance(variance, own));
  });
  if (sameItems(types, spec.types)) return spec;
  return specialization(spec.context, types, spec.tuple, spec.materialization);
}

/** A TypeVarTuple that maps to a tuple is replaced by that tuple's elements. */
export function mapShape(shape: TupleShape, mapping: TypeMapping, variance: Variance): TupleShape {
  const prefix = mapAll(shape.prefix, mapping, variance);
  const variable = shape.variable && mapType(shape.variable, mapping, variance);
  const suffix = mapAll(shape.suffix, mapping, variance);
  if (prefix === shape.prefix && suffix === shape.suffix && variable === shape.variable)
    return shape;
  if (!variable || !isTypeVarTuple(shape.variable)) return { prefix, variable, suffix };
  const middle = exactTupleOf(variable) ?? homogeneousShape(variable);
  return concatShapes(concatShapes(fixedShape(prefix), middle), fixedShape(suffix));
}

/** The same array if nothing changed. */
export function mapSignatures(
  signatures: readonly Signature[],
  mapping: TypeMapping,
  variance: Variance = "covariant",
): readonly Signature[] {
  const mapped: Signature[] = [];
  for (let at = 0; at < signatures.length; at++) {
    const each = signatures[at];
    if (mapping.interest !== undefined && !(each.flags & mapping.interest)) mapped.push(each);
    else if (mapping.visitSignature) mapped.push(...mapping.visitSignature(each, variance));
    else mapped.push(mapSignatureParts(each, mapping, variance));
  }
  return sameItems(mapped, signatures) ? signatures : mapped;
}

export function mapSignatureParts(
  original: Signature,
  mapping: TypeMapping,
  variance: Variance,
): Signature {
  const flipped = flipVariance(variance);
  const parameters = original.parameters.map((param) =>
    withParameterType(param, mapType(param.type, mapping, flipped)),
  );
  const returnType = mapType(original.returnType, mapping, variance);
  const unchanged =
    returnType === original.returnType && sameItems(parameters, original.parameters);
  return unchanged ? original : updateSignature(original, { parameters, returnType });
}

/** A function's signature can mention the function, through `TypeOf`. */
const functionsBeingMapped = new Set<FunctionType>();

function mapFunction(fn: FunctionType, mapping: TypeMapping, variance: Variance): FunctionType {
  if ((!fn.mappedSignatures && !mapping.entersFunctions) || functionsBeingMapped.has(fn)) return fn;
  const signatures = signaturesOf(fn);
  functionsBeingMapped.add(fn);
  try {
    const mappedSignatures = mapSignatures(signatures, mapping, variance);
    return mappedSignatures === signatures ? fn : updateFunction(fn, { mappedSignatures });
  } finally {
    functionsBeingMapped.delete(fn);
  }
}

function mapProtocol(type: ProtocolType, mapping: TypeMapping, variance: Variance): Type {
  if (type.cls)
    return materializedProtocol(mapClass(type.cls, mapping, variance), type.materialization);
  const members = [...type.members!].map(([name, { form, type: member }]) => {
    const position = form === "attribute" ? composeVariance(variance, "invariant") : variance;
    return [name, { form, type: mapType(member, mapping, position) }] as const;
  });
  return synthesizedProtocol(new Map(members));
}

function mapTypedDict(type: TypedDictType, mapping: TypeMapping, variance: Variance): Type {
  if (type.cls)
    return materializedTypedDict(mapClass(type.cls, mapping, variance), type.materialization);
  const mapItem = (item: TypedDictItem): TypedDictItem => ({
    ...item,
    type: mapType(
      item.type,
      mapping,
      item.readOnly ? variance : composeVariance(variance, "invariant"),
    ),
  });
  const { items, extraItems } = type.schema!;
  return synthesizedTypedDict({
    items: new Map([...items].map(([name, item]) => [name, mapItem(item)])),
    extraItems: extraItems && mapItem(extraItems),
  });
}

function mapKnownObject(
  object: Extract<KnownObject, { type: Type }>,
  mapping: TypeMapping,
  variance: Variance,
): Type {
  const map = (child: Type): Type => mapType(child, mapping, variance);
  const type = map(object.type);
  const mustKeepKind =
    object.form === "alias" || object.form === "partial" || object.form === "partial-call";
  if (type === object.type || (mustKeepKind && type.kind !== object.type.kind))
    return knownObject(object);
  const operands = object.form === "union" ? { types: object.types?.map(map) } : {};
  return knownObject({ ...object, ...operands, type } as KnownObject);
}

/** Whether `type`, or a type written inside it, satisfies the predicate. Lazy parts are not entered. */
export function someType(
  type: Type,
  predicate: (type: Type) => boolean,
  interest?: number,
): boolean {
  let seen = false;
  const visit = (each: Type): Type | undefined => {
    seen ||= predicate(each);
    return seen ? each : undefined;
  };
  mapType(type, { interest, visit });
  return seen;
}

/** The type variables in the types, in order of first appearance, `P` for `P.args`. */
export function collectTypeVars(...types: readonly Type[]): TypeVarType[] {
  const variables = new Map<Type, TypeVarType>();
  const collect: TypeMapping = {
    interest: Holds.TypeVar,
    visit(type) {
      if (type.kind === "typevar" && !variables.has(type.identity))
        variables.set(type.identity, type.component ? type.identity : type);
      return undefined;
    },
  };
  for (const type of types) mapType(type, collect);
  return [...variables.values()];
}
