import { assignedValue, type Definition } from "../binding/definition.js";
import { semanticIndex } from "../binding/index.js";
import { query, query2 } from "../query/query.js";
import { signaturesOf } from "../types/callables.js";
import {
  classOfDefinition,
  identitySpecialized,
  instanceOf,
  isClassType,
} from "../types/classes.js";
import { Decorated } from "../types/decorator-data.js";
import { knownClassOfInstance } from "../types/known-classes.js";
import { Qualifier } from "../types/lookup.js";
import {
  type ClassLiteral,
  Holds,
  type Specialization,
  type Type,
  type TypedDictSchema,
  type TypeVarType,
  type Variance,
} from "../types/model.js";
import { semantics } from "../types/semantics.js";
import { isPositional, type Signature } from "../types/signature.js";
import { composeVariance, flipVariance, joinVariance } from "../types/variance.js";
import { upcalls } from "./upcalls.js";

/** Constructors run before an object has its type, so they do not affect variance. */
const CONSTRUCTORS: ReadonlySet<string> = new Set(["__init__", "__new__"]);

const GROWS_FROM_BIVARIANT = {
  initial: (): Variance => "bivariant",
  widen: joinVariance,
};

/** Declared, or inferred from the class or alias that binds the variable. */
export function varianceOf(variable: TypeVarType): Variance {
  const variance = usedVarianceOf(variable);
  // The specification counts a parameter that fits both ways as covariant.
  return variance === "bivariant" ? "covariant" : variance;
}

function usedVarianceOf(variable: TypeVarType): Variance {
  return variable.declaration.variance ?? inferredVarianceOf(variable.identity);
}

const inferredVarianceOf: (variable: TypeVarType) => Variance = query((variable: TypeVarType) => {
  const { binder } = variable;
  if (binder?.kind === "class") return varianceInClass(classOfDefinition(binder), variable);
  if (binder && binder.kind !== "function" && semantics.aliasContext(binder))
    return varianceIn(semantics.aliasValue(binder), variable);
  return "invariant";
}, GROWS_FROM_BIVARIANT);

function joinAll<T>(items: Iterable<T>, varianceOfItem: (item: T) => Variance): Variance {
  let joined: Variance = "bivariant";
  for (const item of items) {
    joined = joinVariance(joined, varianceOfItem(item));
    if (joined === "invariant") break;
  }
  return joined;
}

function asMutable(variance: Variance, isMutable: boolean): Variance {
  return isMutable ? composeVariance("invariant", variance) : variance;
}

/** How the bases and members of a class use one of its parameters, whatever that declares. */
export function varianceInClass(
  cls: ClassLiteral,
  variable: TypeVarType,
  underscored: "read-only" | "mutable" = "read-only",
): Variance {
  const own = identitySpecialized(cls);
  const instance = instanceOf(own);
  if (instance.kind === "typed-dict")
    return varianceInSchema(upcalls.typedDictSchemaOf(instance), variable);
  const inBases = joinAll(upcalls.explicitBasesOf(cls), (base) => varianceIn(base, variable));
  if (inBases === "invariant" || cls.origin.kind !== "statement") return inBases;

  const { body } = cls.origin;
  // Where a frozen dataclass has `__replace__`, which takes each field, its fields count as mutable.
  const isImmutable = upcalls.isFrozen(cls) && !upcalls.ownClassMember(cls, "__replace__").type;
  const names = new Set([
    ...upcalls.namesInBody(body),
    ...semanticIndex(cls.file).attributeAssignments(body).keys(),
  ]);
  const inMembers = joinAll(names, (name) => {
    if (CONSTRUCTORS.has(name)) return "bivariant";
    const inClass = upcalls.ownClassMember(cls, name);
    const { type } = inClass;
    const isMethodLike =
      type?.kind === "function" ||
      type?.kind === "property" ||
      (type?.kind === "callable" && type.form !== "regular") ||
      inClass.definition?.kind === "function";
    if (type && isMethodLike) {
      const isWritable =
        type.kind === "instance" && upcalls.classMemberOf(type.cls, "__set__").type !== undefined;
      return asMutable(varianceInMethod(type, variable), isWritable);
    }
    // A slot has a descriptor in the class, and its value in the instance.
    const isInClass = type && knownClassOfInstance(type) !== "MemberDescriptorType";
    const member = isInClass ? inClass : upcalls.instanceMemberOf(own, name);
    if (!member.type)
      return type ? varianceInBorrowedSlot(inClass.definition, variable) : "bivariant";
    const isReadOnly =
      (underscored === "read-only" && name.startsWith("_")) ||
      member.qualifiers & Qualifier.Final ||
      isImmutable;
    return asMutable(varianceIn(member.type, variable), !isReadOnly);
  });
  return joinVariance(inBases, inMembers);
}

/** `alias = Box[T].item` stores the descriptor of a slot, through which a `T` can be written. */
function varianceInBorrowedSlot(
  definition: Definition | undefined,
  variable: TypeVarType,
): Variance {
  const value = definition && assignedValue(definition);
  if (value?.kind !== "Attribute") return "bivariant";
  const owner = semantics.typeInDefinition(definition!, value.value);
  const slot = isClassType(owner)
    ? upcalls.instanceMemberOf(owner, value.attr.text).type
    : undefined;
  return slot ? asMutable(varianceIn(slot, variable), true) : "bivariant";
}

/** Like `varianceIn`, leaving out the receiver. */
function varianceInMethod(method: Type, variable: TypeVarType): Variance {
  if (method.kind === "property") {
    const accessors = [method.getter, method.setter, method.deleter];
    return joinVariance(
      method.cls ? varianceIn(method.cls, variable) : "bivariant",
      joinAll(accessors, (each) => (each ? varianceInMethod(each, variable) : "bivariant")),
    );
  }
  if (method.kind !== "function" && method.kind !== "callable") return varianceIn(method, variable);
  const isStatic =
    method.kind === "function"
      ? (method.decorators & Decorated.StaticMethod) !== 0
      : method.form === "staticmethod";
  return joinAll(method.kind === "function" ? signaturesOf(method) : method.signatures, (each) => {
    const [first] = each.parameters;
    const hasReceiver =
      !isStatic && first !== undefined && isPositional(first) && first.type !== variable;
    return varianceInSignature(each, variable, hasReceiver ? 1 : 0);
  });
}

function varianceInSignature(signature: Signature, variable: TypeVarType, skipped = 0): Variance {
  const inParameters = joinAll(signature.parameters.slice(skipped), (param) =>
    varianceIn(param.type, variable),
  );
  return joinVariance(flipVariance(inParameters), varianceIn(signature.returnType, variable));
}

function varianceInSchema({ items, extraItems }: TypedDictSchema, variable: TypeVarType): Variance {
  return joinAll([...items.values(), extraItems], (item) =>
    item ? asMutable(varianceIn(item.type, variable), !item.readOnly) : "bivariant",
  );
}

function varianceInArguments(spec: Specialization, variable: TypeVarType): Variance {
  const { tuple, context, types } = spec;
  if (tuple) {
    const elements = [
      ...tuple.prefix,
      ...(tuple.variable ? [tuple.variable] : []),
      ...tuple.suffix,
    ];
    return joinAll(elements, (element) => varianceIn(element, variable));
  }
  return joinAll(context.variables.entries(), ([at, parameter]) => {
    const argument = types[at];
    const inner = varianceIn(argument, variable);
    if (inner === "bivariant") return inner;
    // A parameter list is held as a callable, in which its types are already flipped once.
    const own =
      argument.kind === "callable" && argument.form === "parameters" ? flipVariance(inner) : inner;
    return composeVariance(usedVarianceOf(parameter), own);
  });
}

/** How `type` changes as `variable` grows: `bivariant` if it does not depend on it. */
export function varianceIn(type: Type, variable: TypeVarType): Variance {
  if (!(type.flags & (Holds.TypeVar | Holds.Lazy))) return "bivariant";
  const inAll = (types: readonly (Type | undefined)[]): Variance =>
    joinAll(types, (each) => (each ? varianceIn(each, variable) : "bivariant"));
  switch (type.kind) {
    case "typevar":
      return type.identity === variable.identity ? "covariant" : "bivariant";
    case "generic-alias":
      return varianceInArguments(type.specialization, variable);
    case "alias":
      return type.specialization ? varianceInArguments(type.specialization, variable) : "bivariant";
    case "instance":
      return varianceIn(type.cls, variable);
    case "protocol":
      if (type.cls) return varianceIn(type.cls, variable);
      return joinAll(type.members!.values(), (member) =>
        asMutable(varianceIn(member.type, variable), member.form === "attribute"),
      );
    case "typed-dict":
      return type.cls ? varianceIn(type.cls, variable) : varianceInSchema(type.schema!, variable);
    case "union":
      return inAll(type.members);
    case "intersection":
      return joinVariance(inAll(type.positive), flipVariance(inAll(type.negative)));
    case "subclass-of":
      return varianceIn(type.instance, variable);
    case "callable":
      return joinAll(type.signatures, (each) => varianceInSignature(each, variable));
    case "function":
      return varianceInFunction(type, variable);
    case "bound-method":
      return varianceInMethod(type.fn, variable);
    case "property":
      return varianceInMethod(type, variable);
    case "type-guard":
      return asMutable(varianceIn(type.narrowed, variable), type.form === "TypeIs");
    case "type-form":
      return varianceIn(type.argument, variable);
    default:
      return "bivariant";
  }
}

/** A query, since a signature can mention its own function through `TypeOf`. */
const varianceInFunction = query2(
  (fn: Type & { kind: "function" }, variable: TypeVarType): Variance =>
    joinAll(signaturesOf(fn), (each) => varianceInSignature(each, variable)),
  GROWS_FROM_BIVARIANT,
);
