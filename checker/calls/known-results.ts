import { classMemberOf, isSubclassOf, staticMember } from "../members/index.js";
import { isAssignableTo } from "../relations/index.js";
import { resolveAlias } from "../types/aliases.js";
import { NEVER } from "../types/atoms.js";
import { propertyType } from "../types/callables.js";
import { specializationOf } from "../types/classes.js";
import { isNone, knownClass, knownInstance } from "../types/known-classes.js";
import { knownObject } from "../types/known-objects.js";
import {
  boolLiteral,
  boolOfTruthiness,
  LITERAL_STRING,
  strLiteral,
  FALSE,
  TRUE,
} from "../types/literals.js";
import { metaTypeOf } from "../types/meta.js";
import type {
  BoundMethodType,
  ClassLiteral,
  ClassType,
  KnownObjectType,
  Type,
} from "../types/model.js";
import { tupleOf } from "../types/tuples.js";
import { mapUnion, union } from "../types/union.js";
import { type Argument, isUnpacking, typeOfArgument, withArgumentType } from "./arguments.js";
import type { Binding } from "./binding/binding.js";
import type { Constructor, Overloads } from "./callee.js";
import { callDescriptorMethod } from "./descriptor-calls.js";
import { isAlwaysInstance, isNeverInstance, normalizeClassInfo } from "./instance-checks.js";
import { iterate, lengthOf, truthinessOf } from "./operations/index.js";
import { typeArgumentsFromContext } from "./solver/expected.js";
import { unpackedTypeOf } from "./struct-format.js";

/** A more precise result than the signature gives, for callables whose behaviour the checker knows. */
export function refineResult(
  { source }: Overloads,
  binding: Binding,
  args: readonly Argument[],
): Type | undefined {
  switch (source.kind) {
    case "function":
      return source.known && !args.some(isUnpacking)
        ? resultOfFunction(source.known, binding, args)
        : undefined;
    case "class":
      return source.known && !args.some(isUnpacking)
        ? resultOfClass(source, binding, args)
        : undefined;
    case "bound-method":
      return resultOfMethod(source, binding);
    case "known-object":
      return resultOfWrapper(source, binding, args);
    default:
      return undefined;
  }
}

/** Makes up for parameters whose annotation in the stubs rejects what works at run time. */
export function adjustArguments(
  { source }: Overloads,
  args: readonly Argument[],
): readonly Argument[] {
  const takesClassInfo =
    source.kind === "function" &&
    (source.known === "builtins.isinstance" || source.known === "builtins.issubclass");
  if (!takesClassInfo || args.length !== 2 || args.some(isUnpacking)) return args;
  const given = typeOfArgument(args[1]);
  const normal = normalizeClassInfo(given);
  return [args[0], withArgumentType(args[1], normal)];
}

function resultOfFunction(
  name: string,
  binding: Binding,
  args: readonly Argument[],
): Type | undefined {
  const first = binding.typeFor(0);
  if (!first) return undefined;
  switch (name) {
    case "builtins.len":
      return lengthOf(first);
    case "builtins.repr":
      return reprOf(resolveAlias(first));
    case "builtins.isinstance":
      if (isAlwaysInstance(first, typeOfArgument(args[1]))) return TRUE;
      return first !== NEVER && isNeverInstance(first, typeOfArgument(args[1])) ? FALSE : undefined;
    case "_struct.unpack":
    case "_struct.unpack_from":
      return first.kind === "str-literal" || first.kind === "bytes-literal"
        ? unpackedTypeOf(first.value)
        : undefined;
    case "inspect.getattr_static":
      return staticAttribute(first, binding.typeFor(1)!, binding.typeFor(2));
    default:
      return undefined;
  }
}

const ESCAPES: Readonly<Record<string, string>> = {
  "'": "\\'",
  "\\": "\\\\",
  "\t": "\\t",
  "\r": "\\r",
  "\n": "\\n",
};

function reprOf(type: Type): Type | undefined {
  switch (type.kind) {
    case "int-literal":
      return strLiteral(String(type.value));
    case "bool-literal":
      return strLiteral(type.value ? "True" : "False");
    case "str-literal":
      return /^[ -~\t\r\n]*$/.test(type.value)
        ? strLiteral(`'${type.value.replace(/['\\\t\r\n]/g, (each) => ESCAPES[each])}'`)
        : LITERAL_STRING;
    case "literal-string":
      return type;
    default:
      return undefined;
  }
}

function staticAttribute(object: Type, name: Type, fallback: Type | undefined): Type | undefined {
  if (name.kind !== "str-literal") return undefined;
  const { type, possiblyUndefined } = staticMember(object, name.value);
  if (!type) return fallback ?? NEVER;
  return fallback && (possiblyUndefined || type.kind === "dynamic")
    ? union([type, fallback])
    : type;
}

function accessorOf(type: Type | undefined): Type | undefined {
  return type && !isNone(type) ? type : undefined;
}

function resultOfClass(
  cls: ClassLiteral,
  binding: Binding,
  args: readonly Argument[],
): Type | undefined {
  const first = binding.typeFor(0);
  switch (cls.known) {
    case "bool":
      return first ? boolOfTruthiness(truthinessOf(first)) : boolLiteral(false);
    case "type":
      return first && args.length === 1 ? metaTypeOf(first) : undefined;
    case "tuple":
      return first && first.kind !== "never" ? preciseTuple(first) : undefined;
    case "deprecated":
      return knownObject({
        form: "deprecated",
        deprecation: { message: first?.kind === "str-literal" ? first.value : undefined },
      });
    case "property":
      return propertyType({
        getter: accessorOf(first),
        setter: accessorOf(binding.typeFor(1)),
        deleter: accessorOf(binding.typeFor(2)),
      });
    default:
      return undefined;
  }
}

function preciseTuple(iterable: Type): Type {
  return mapUnion(resolveAlias(iterable), (member) => tupleOf(iterate(member).shape));
}

function resultOfMethod({ fn, receiver }: BoundMethodType, binding: Binding): Type | undefined {
  if (receiver.kind !== "property" || fn.definition.file.moduleName !== "builtins")
    return undefined;
  const isAccessor = fn.name === "getter" || fn.name === "setter" || fn.name === "deleter";
  return isAccessor ? propertyType({ ...receiver, [fn.name]: binding.typeFor(1) }) : undefined;
}

function resultOfWrapper(
  { object }: KnownObjectType,
  binding: Binding,
  args: readonly Argument[],
): Type | undefined {
  if (object.form === "wrapper-descriptor")
    return callDescriptorMethod(binding.typeFor(0)!, object.name, binding);
  if (object.form !== "method-wrapper") return undefined;
  if (object.name !== "startswith") return callDescriptorMethod(object.type, object.name, binding);
  const prefix = binding.typeFor(0);
  return args.length === 1 && object.type.kind === "str-literal" && prefix?.kind === "str-literal"
    ? boolLiteral(object.type.value.startsWith(prefix.value))
    : undefined;
}

/** The same for classes that are constructed through their ordinary `__new__` and `__init__`. */
export function refineConstructed(
  { type, cls }: Constructor,
  args: readonly Argument[],
  constructed: Type,
  expected: Type | undefined,
): Type | undefined {
  if (args.some(isUnpacking)) return undefined;
  if (type.kind !== "class")
    return type.kind === "generic-alias" ? propertySubclassInstance(cls, args) : undefined;
  if (
    type.known === "dict" &&
    expected &&
    args.length > 0 &&
    args.every((arg) => arg.kind === "keyword")
  )
    return withExpectedKeys(type, constructed, expected);
  if (type.known === "range") return rangeOf(args.map((arg) => typeOfArgument(arg)));
  return type.known ? undefined : propertySubclassInstance(cls, args);
}

/** Like a display, `dict(a=1)` can have any key type that admits strings. */
function withExpectedKeys(dict: ClassLiteral, constructed: Type, expected: Type): Type | undefined {
  const key = typeArgumentsFromContext(dict, expected)?.[0];
  const value =
    constructed.kind === "instance" ? specializationOf(constructed.cls)?.types[1] : undefined;
  if (
    !key ||
    !value ||
    isAssignableTo(constructed, expected) ||
    !isAssignableTo(knownInstance("str"), key)
  )
    return undefined;
  return knownInstance("dict", [key, value]);
}

function rangeOf(bounds: readonly Type[]): Type | undefined {
  if (!bounds.every((bound) => bound.kind === "int-literal")) return undefined;
  const values = bounds.map((bound) => bound.value);
  const [start, stop, step = 1] = values.length === 1 ? [0, values[0]] : values;
  if (step === 0) return undefined;
  return knownObject({ form: "range", nonEmpty: step > 0 ? start < stop : start > stop });
}

/** A subclass that keeps `__init__` and the descriptor methods of `property` acts as one. */
function propertySubclassInstance(cls: ClassType, args: readonly Argument[]): Type | undefined {
  const base = knownClass("property");
  if (!base || args.length === 0 || !isSubclassOf(cls, base)) return undefined;
  const isInherited = (name: string): boolean =>
    classMemberOf(cls, name).definition === classMemberOf(base, name).definition;
  if (!["__init__", "__get__", "__set__", "__delete__"].every(isInherited)) return undefined;
  const [getter, setter, deleter] = ["fget", "fset", "fdel"].map((name, at) => {
    const arg = args.find((each, position) =>
      each.name === undefined ? position === at : each.name === name,
    );
    return accessorOf(arg && typeOfArgument(arg));
  });
  return propertyType({ getter, setter, deleter, cls });
}
