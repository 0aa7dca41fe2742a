import type { PythonFile } from "../binding/python-file.js";
import { moduleOfFile, resolveStandardModule } from "../modules/index.js";
import { standardQuery } from "../query/query.js";
import { UNKNOWN } from "./atoms.js";
import { defaultSpecialized, genericAlias, instanceOf, originOf } from "./classes.js";
import { specialization } from "./generics.js";
import type { ClassLiteral, ClassType, Type } from "./model.js";
import { semantics } from "./semantics.js";
import { homogeneousTuple } from "./tuples.js";

/** Classes of the standard library that the checker treats specially, with their modules. */
const HOMES = {
  object: "builtins",
  type: "builtins",
  int: "builtins",
  bool: "builtins",
  float: "builtins",
  complex: "builtins",
  str: "builtins",
  bytes: "builtins",
  bytearray: "builtins",
  memoryview: "builtins",
  tuple: "builtins",
  list: "builtins",
  set: "builtins",
  frozenset: "builtins",
  dict: "builtins",
  slice: "builtins",
  range: "builtins",
  property: "builtins",
  super: "builtins",
  staticmethod: "builtins",
  classmethod: "builtins",
  BaseException: "builtins",
  Exception: "builtins",
  BaseExceptionGroup: "builtins",
  ExceptionGroup: "builtins",
  NotImplementedError: "builtins",
  Warning: "builtins",
  NoneType: "types",
  EllipsisType: "types",
  NotImplementedType: "types",
  FunctionType: "types",
  BuiltinFunctionType: "types",
  MethodType: "types",
  MethodWrapperType: "types",
  WrapperDescriptorType: "types",
  MemberDescriptorType: "types",
  GetSetDescriptorType: "types",
  ModuleType: "types",
  GenericAlias: "types",
  UnionType: "types",
  GeneratorType: "types",
  AsyncGeneratorType: "types",
  CoroutineType: "types",
  MappingProxyType: "types",
  DynamicClassAttribute: "types",
  CodeType: "types",
  TracebackType: "types",
  _SpecialForm: "typing",
  _Alias: "typing",
  _ProtocolMeta: "typing",
  TypeVar: "typing",
  ParamSpec: "typing",
  ParamSpecArgs: "typing",
  ParamSpecKwargs: "typing",
  TypeVarTuple: "typing",
  TypeAliasType: "typing",
  NewType: "typing",
  _NoDefaultType: "typing",
  Awaitable: "typing",
  Coroutine: "typing",
  Generator: "typing",
  AsyncGenerator: "typing",
  Iterable: "typing",
  Iterator: "typing",
  AsyncIterable: "typing",
  AsyncIterator: "typing",
  Container: "typing",
  Collection: "typing",
  Sequence: "typing",
  MutableSequence: "typing",
  Mapping: "typing",
  MutableMapping: "typing",
  Hashable: "typing",
  Sized: "typing",
  SupportsIndex: "typing",
  Sentinel: "typing_extensions",
  deprecated: "warnings",
  ABCMeta: "abc",
  ABC: "abc",
  Enum: "enum",
  EnumMeta: "enum",
  IntEnum: "enum",
  StrEnum: "enum",
  Flag: "enum",
  IntFlag: "enum",
  ReprEnum: "enum",
  auto: "enum",
  member: "enum",
  nonmember: "enum",
  ChainMap: "collections",
  Counter: "collections",
  defaultdict: "collections",
  deque: "collections",
  OrderedDict: "collections",
  Field: "dataclasses",
  KW_ONLY: "dataclasses",
  InitVar: "dataclasses",
  partial: "functools",
  cached_property: "functools",
  _version_info: "sys",
  Template: "string.templatelib",
  SupportsKeysAndGetItem: "_typeshed",
  NamedTupleFallback: "_typeshed._type_checker_internals",
  TypedDictFallback: "_typeshed._type_checker_internals",
  dict_keys: "_collections_abc",
  dict_values: "_collections_abc",
  dict_items: "_collections_abc",
  NamedTupleLike: "ty_extensions",
  ConstraintSet: "ty_extensions._internal",
  GenericContext: "ty_extensions._internal",
  Specialization: "ty_extensions._internal",
} as const;

export type KnownClassName = keyof typeof HOMES;

/** Where older Python versions define a class that their standard library lacks. */
const BACKPORTS: Partial<Record<KnownClassName, string>> = {
  NoneType: "_typeshed",
  TypeVar: "typing_extensions",
  ParamSpec: "typing_extensions",
  ParamSpecArgs: "typing_extensions",
  ParamSpecKwargs: "typing_extensions",
  TypeVarTuple: "typing_extensions",
  TypeAliasType: "typing_extensions",
  NewType: "typing_extensions",
  _SpecialForm: "typing_extensions",
  _NoDefaultType: "typing_extensions",
  deprecated: "typing_extensions",
  EllipsisType: "builtins",
  NotImplementedType: "builtins",
};

/** Which known class a top-level class of this name in this file is, if any. */
export function recognizeClass(file: PythonFile, name: string): KnownClassName | undefined {
  if (!Object.hasOwn(HOMES, name)) return undefined;
  const known = name as KnownClassName;
  if (file.moduleName !== HOMES[known] && file.moduleName !== BACKPORTS[known]) return undefined;
  return moduleOfFile(file)?.isStandardLibrary ? known : undefined;
}

function classIn(moduleName: string | undefined, name: string): ClassLiteral | undefined {
  const file = moduleName === undefined ? undefined : resolveStandardModule(moduleName)?.file;
  return file && semantics.topLevelClass(file, name);
}

/** Undefined if this Python version, or a custom typeshed, lacks the class. */
export const knownClass: (name: KnownClassName) => ClassLiteral | undefined = standardQuery(
  (name: KnownClassName) => classIn(HOMES[name], name) ?? classIn(BACKPORTS[name], name),
  { initial: () => undefined },
);

/** The class object as a type. */
export function knownClassObject(name: KnownClassName): Type {
  return knownClass(name) ?? UNKNOWN;
}

/** `list[int]` the class, from `"list"` and `[int]`. */
export function knownGenericClass(
  name: KnownClassName,
  typeArguments: readonly Type[],
): ClassType | undefined {
  const cls = knownClass(name);
  const context = cls && semantics.genericContextOf(cls);
  if (!cls || !context) return cls;
  if (context.variables.length !== typeArguments.length) return defaultSpecialized(cls);
  return genericAlias(cls, specialization(context, typeArguments));
}

const plainInstance: (name: KnownClassName) => Type = standardQuery(
  (name: KnownClassName) => {
    const cls = knownClass(name);
    return cls ? instanceOf(cls) : UNKNOWN;
  },
  { initial: () => UNKNOWN },
);

export function knownInstance(name: KnownClassName, typeArguments?: readonly Type[]): Type {
  if (!typeArguments) return plainInstance(name);
  if (name === "tuple") return homogeneousTuple(typeArguments[0]);
  const cls = knownGenericClass(name, typeArguments);
  return cls ? instanceOf(cls) : UNKNOWN;
}

export function objectType(): Type {
  return plainInstance("object");
}

export function noneType(): Type {
  return plainInstance("NoneType");
}

/** The known class of which `type` is exactly the instance type, nominal or protocol. */
export function knownClassOfInstance(type: Type): KnownClassName | undefined {
  return (type.kind === "instance" || type.kind === "protocol") && type.cls
    ? originOf(type.cls).known
    : undefined;
}

export function isObject(type: Type): boolean {
  return type.kind === "instance" && type.cls.kind === "class" && type.cls.known === "object";
}

export function isNone(type: Type): boolean {
  return type.kind === "instance" && type.cls.kind === "class" && type.cls.known === "NoneType";
}
