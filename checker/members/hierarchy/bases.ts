import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { ANY, TODO, UNKNOWN } from "../../types/atoms.js";
import { classOfInstance, defaultSpecialized, isClassType, originOf } from "../../types/classes.js";
import { knownClass, type KnownClassName, knownInstance } from "../../types/known-classes.js";
import type { KnownObject } from "../../types/known-objects.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { LEGACY_ALIASES, specialForm, type SpecialFormName } from "../../types/special-forms.js";
import { upcalls } from "../upcalls.js";

/** A base as it was written. Several share a node if they were unpacked from one tuple. */
export interface WrittenBase {
  readonly type: Type;
  readonly node: ast.Expr;
  /** For `*bases` of unknown length, the type of the sequence. */
  readonly unpacked?: Type;
}

type TypeOfExpr = (expr: ast.Expr) => Type;

/** Expands `*bases` wherever the elements are known. */
export function expandBases(nodes: readonly ast.Expr[], typeOf: TypeOfExpr): WrittenBase[] {
  return nodes.flatMap((node) =>
    node.kind === "Starred"
      ? basesInSequence(node.value, typeOf, node)
      : [{ type: typeOf(node), node }],
  );
}

/** The bases in a tuple or list, such as the second argument of `type()`. */
export function basesInSequence(
  sequence: ast.Expr,
  typeOf: TypeOfExpr,
  node: ast.Expr = sequence,
): WrittenBase[] {
  if (sequence.kind === "Tuple" || sequence.kind === "List")
    return expandBases(sequence.elements, typeOf);
  const shape = semantics.tupleShapeOf(typeOf(sequence));
  if (!shape || shape.variable) return [{ type: UNKNOWN, node, unpacked: typeOf(sequence) }];
  return shape.prefix.map((type) => ({ type, node }));
}

/** The bases argument of `type(name, bases, namespace)` or `new_class(name, bases)`. */
export function basesArgumentOf({ arguments: list }: ast.Call): ast.Expr | undefined {
  return list.args[1] ?? list.keywords.find((keyword) => keyword.name?.text === "bases")?.value;
}

export function writtenBasesOf(cls: ClassLiteral): readonly WrittenBase[] {
  const { origin } = cls;
  const { definition } = origin;
  if (!definition) return [];
  const typeOf: TypeOfExpr = (expr) => upcalls.deferredType(definition, expr);
  if (origin.kind === "statement") return expandBases(origin.node.arguments?.args ?? [], typeOf);
  const argument = origin.kind === "type" ? basesArgumentOf(origin.node) : undefined;
  return argument ? basesInSequence(argument, typeOf) : [];
}

const NO_BASES: readonly Type[] = [];

const inferredBases: (cls: ClassLiteral) => readonly Type[] = query(
  (cls: ClassLiteral): readonly Type[] => writtenBasesOf(cls).map((base) => base.type),
  { initial: () => NO_BASES },
);

/** The values in the list of bases, whether or not they are valid. */
export function explicitBasesOf(cls: ClassLiteral): readonly Type[] {
  const { origin } = cls;
  if (origin.kind !== "statement") return origin.bases ?? inferredBases(cls);
  // Typeshed derives it from `Any`, which would make `NotImplemented` fit everywhere.
  if (cls.known === "NotImplementedType") return NO_BASES;
  return origin.node.arguments?.args.length ? inferredBases(cls) : NO_BASES;
}

export function isForm(type: Type, name: SpecialFormName): boolean {
  return type.kind === "special-form" && type.name === name;
}

/** `Protocol` or `Protocol[T]`. */
export function isProtocolBase(type: Type): boolean {
  return (
    isForm(type, "Protocol") || (type.kind === "known-object" && type.object.form === "protocol")
  );
}

/** `Generic[T]`. */
export function isSubscriptedGeneric(type: Type): boolean {
  return type.kind === "known-object" && type.object.form === "generic";
}

function knownBase(name: KnownClassName): Type {
  const cls = knownClass(name);
  return cls ? defaultSpecialized(cls) : UNKNOWN;
}

/** What a value in the bases of `subclass` stands for in the MRO, or undefined if it cannot be a base. */
export function resolveBase(type: Type, subclass: ClassLiteral): Type | undefined {
  switch (type.kind) {
    case "class":
      return defaultSpecialized(type);
    case "generic-alias":
    case "dynamic":
      return type;
    case "never":
      return UNKNOWN;
    case "subclass-of":
      return type.instance.kind === "dynamic" ? type.instance : undefined;
    case "alias":
      return resolveBase(resolveAlias(type), subclass);
    case "special-form":
      return resolveFormBase(type.name, subclass);
    case "known-object":
      return resolveObjectBase(type.object);
    case "instance":
      return originOf(type.cls).known === "GenericAlias" ? TODO : undefined;
    case "union": {
      const dynamic = type.members.find((member) => member.kind === "dynamic");
      return type.members.every((member) => resolveBase(member, subclass)) ? dynamic : undefined;
    }
    case "intersection": {
      if (semantics.isDisjointFrom(type, knownInstance("type"))) return undefined;
      const bases = type.positive.map((member) => resolveBase(member, subclass));
      return bases.find((base) => base && isClassType(base)) ?? bases.find((base) => base);
    }
    default:
      return undefined;
  }
}

function resolveFormBase(name: SpecialFormName, subclass: ClassLiteral): Type | undefined {
  switch (name) {
    case "Any":
      return ANY;
    case "Unknown":
      return UNKNOWN;
    case "Protocol":
    case "Generic":
    case "TypedDict":
      return specialForm(name);
    case "NamedTuple":
      return upcalls.namedTupleBase(subclass);
    case "Tuple":
      return knownBase("tuple");
    case "Type":
      return knownBase("type");
    case "Callable":
    case "AbcCallable":
      return TODO;
    default:
      return Object.hasOwn(LEGACY_ALIASES, name)
        ? knownBase(LEGACY_ALIASES[name as keyof typeof LEGACY_ALIASES])
        : undefined;
  }
}

function resolveObjectBase(object: KnownObject): Type | undefined {
  switch (object.form) {
    case "generic":
      return specialForm("Generic");
    case "protocol":
      return specialForm("Protocol");
    case "type-of":
      return knownBase("type");
    case "annotated":
      return object.type.kind === "dynamic" ? object.type : classOfInstance(object.type);
    case "subscripted":
      return classOfInstance(object.type) ?? TODO;
    default:
      return undefined;
  }
}

/** Whether the class is its own ancestor, or has an ancestor that is. */
export function inheritanceCycleOf(cls: ClassLiteral): "participant" | "inherited" | undefined {
  const path = new Set<ClassLiteral>();
  const finished = new Set<ClassLiteral>();
  let cycle: "participant" | "inherited" | undefined;
  const visit = (current: ClassLiteral): void => {
    if (path.has(current)) cycle = current === cls ? "participant" : (cycle ?? "inherited");
    if (path.has(current) || finished.has(current) || current.known) return;
    path.add(current);
    for (const base of explicitBasesOf(current)) if (isClassType(base)) visit(originOf(base));
    path.delete(current);
    finished.add(current);
  };
  visit(cls);
  return cycle;
}
