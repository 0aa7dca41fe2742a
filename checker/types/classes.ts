import type { Definition } from "../binding/definition.js";
import { semanticIndex } from "../binding/index.js";
import { derived, interner, key } from "../query/intern.js";
import { query } from "../query/query.js";
import type * as ast from "../syntax/ast.js";
import { UNKNOWN } from "./atoms.js";
import type { DataclassParams } from "./decorator-data.js";
import {
  defaultSpecialization,
  identitySpecialization,
  unknownSpecialization,
} from "./generics.js";
import { recognizeClass } from "./known-classes.js";
import {
  type ClassLiteral,
  type ClassType,
  type DynamicClass,
  type GenericAlias,
  type GenericContext,
  type InstanceType,
  type Specialization,
  type Type,
} from "./model.js";
import { semantics } from "./semantics.js";
import { protocolOfClass, typedDictOfClass } from "./structural.js";

/** The class that a `class` statement makes, before its decorators apply. */
export const classOfDefinition = derived((definition: Definition, id): ClassLiteral => {
  const node = definition.node as ast.ClassDef;
  const { file } = definition;
  const name = node.name.text;
  return {
    kind: "class",
    id,
    flags: 0,
    name,
    known: definition.scope.kind === "module" ? recognizeClass(file, name) : undefined,
    file,
    origin: { kind: "statement", definition, node, body: semanticIndex(file).scopeOfNode(node) },
    appliedDataclass: undefined,
  };
});

const internClass = interner<ClassLiteral>();

export function dynamicClass(name: string, origin: DynamicClass): ClassLiteral {
  const { kind, node, scope, bases, members, open, options } = origin;
  return internClass(
    key().ref(scope).tag(node.start).tag(name).data([kind, bases, members, open, options]),
    (id) => ({
      kind: "class",
      id,
      flags: 0,
      name,
      known: undefined,
      file: scope.file,
      origin,
      appliedDataclass: undefined,
    }),
  );
}

export function withAppliedDataclass(cls: ClassLiteral, params: DataclassParams): ClassLiteral {
  return internClass(key().ref(cls).data(params), (id) => ({
    ...cls,
    id,
    appliedDataclass: params,
  }));
}

const internAlias = interner<GenericAlias>();

export function genericAlias(origin: ClassLiteral, specialization: Specialization): GenericAlias {
  return internAlias(key().ref(origin).ref(specialization), (id) => ({
    kind: "generic-alias",
    id,
    flags: specialization.flags,
    origin,
    specialization,
  }));
}

export function isClassType(type: Type): type is ClassType {
  return type.kind === "class" || type.kind === "generic-alias";
}

export function originOf(cls: ClassType): ClassLiteral {
  return cls.kind === "class" ? cls : cls.origin;
}

export function specializationOf(cls: ClassType): Specialization | undefined {
  return cls.kind === "class" ? undefined : cls.specialization;
}

function specializedBy(
  cls: ClassLiteral,
  make: (context: GenericContext, isTuple: boolean) => Specialization,
): ClassType {
  const context = semantics.genericContextOf(cls);
  return context ? genericAlias(cls, make(context, cls.known === "tuple")) : cls;
}

/** What a bare `C` means: each parameter takes its default, or `Unknown`. */
export function defaultSpecialized(cls: ClassType): ClassType {
  return cls.kind === "class" ? specializedBy(cls, defaultSpecialization) : cls;
}

/** `C[Unknown]`, whatever the defaults. */
export function unknownSpecialized(cls: ClassLiteral): ClassType {
  return specializedBy(cls, unknownSpecialization);
}

/** `C[T]`, the class as its own body sees it. */
export function identitySpecialized(cls: ClassLiteral): ClassType {
  return specializedBy(cls, identitySpecialization);
}

/** The nominal instance type, even if `cls` is a protocol or a TypedDict. */
export const nominalInstanceOf = derived((cls: ClassType, id): InstanceType => ({
  kind: "instance",
  id,
  flags: cls.flags,
  cls,
}));

const bareInstanceOf: (cls: ClassLiteral) => Type = query(
  (cls: ClassLiteral) => exactInstanceOf(defaultSpecialized(cls)),
  { initial: () => UNKNOWN },
);

/** The type that `cls` means as an annotation, leaving aside `float` and `complex`. */
export function instanceOf(cls: ClassType): Type {
  if (cls.kind === "generic-alias" || !semantics.genericContextOf(cls)) return exactInstanceOf(cls);
  return bareInstanceOf(cls);
}

function exactInstanceOf(cls: ClassType): Type {
  switch (semantics.classCategory(originOf(cls))) {
    case "nominal":
      return nominalInstanceOf(cls);
    case "protocol":
      return protocolOfClass(cls);
    case "typed-dict":
      return typedDictOfClass(cls);
  }
}

/** The class behind an instance, protocol or TypedDict type. */
export function classOfInstance(type: Type): ClassType | undefined {
  return type.kind === "instance" || type.kind === "protocol" || type.kind === "typed-dict"
    ? type.cls
    : undefined;
}
