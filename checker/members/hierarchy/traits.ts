import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { isClassType, originOf } from "../../types/classes.js";
import { genericContext } from "../../types/generics.js";
import { knownClass, type KnownClassName } from "../../types/known-classes.js";
import { intLiteral } from "../../types/literals.js";
import { collectTypeVars } from "../../types/mapper.js";
import type { ClassLiteral, GenericContext, TupleShape, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { exactTupleOf, homogeneousShape } from "../../types/tuples.js";
import { upcalls } from "../upcalls.js";
import { explicitBasesOf, isForm, isProtocolBase } from "./bases.js";
import { baseSpecialization } from "./mro.js";

type Category = "nominal" | "protocol" | "typed-dict";

function isSpelledProtocol(base: ast.Expr): boolean {
  const name = base.kind === "Subscript" ? base.value : base;
  return name.kind === "Name" && name.name === "Protocol";
}

const categoryFromBases: (cls: ClassLiteral) => Category = query(
  (cls: ClassLiteral): Category => {
    const bases = explicitBasesOf(cls);
    if (bases.some(isProtocolBase)) return "protocol";
    const isTypedDict = bases.some(
      (base) =>
        isForm(base, "TypedDict") ||
        (isClassType(base) && classCategory(originOf(base)) === "typed-dict"),
    );
    return isTypedDict ? "typed-dict" : "nominal";
  },
  { initial: () => "nominal" },
);

export function classCategory(cls: ClassLiteral): Category {
  const { origin } = cls;
  if (origin.kind !== "statement") return origin.kind === "typed-dict" ? "typed-dict" : "nominal";
  const bases = origin.node.arguments?.args;
  if (!bases?.length) return "nominal";
  // The bases of the core classes mention those classes, so their syntax has to answer.
  if (cls.known) return bases.some(isSpelledProtocol) ? "protocol" : "nominal";
  return categoryFromBases(cls);
}

/** Core classes that are not generic although a base of theirs is subscripted. */
const CONCRETE = new Set<KnownClassName | undefined>(["str", "bytes", "bytearray", "range"]);

function legacyContext(cls: ClassLiteral): GenericContext | undefined {
  const bases = explicitBasesOf(cls);
  for (const base of bases) {
    if (base.kind !== "known-object") continue;
    if (base.object.form === "generic" || base.object.form === "protocol")
      return base.object.context;
  }
  const { definition } = cls.origin;
  return genericContext(
    collectTypeVars(...bases.filter(isClassType)).filter(({ binder }) => binder === definition),
  );
}

const inferredContext: (cls: ClassLiteral) => GenericContext | undefined = query(
  (cls: ClassLiteral) => {
    const { origin } = cls;
    if (origin.kind !== "statement") return undefined;
    if (origin.node.typeParams) return upcalls.typeParamsContext(origin.definition);
    const mayBind = origin.node.arguments?.args.some(
      (base) => base.kind === "Subscript" || base.kind === "Starred",
    );
    return mayBind && !CONCRETE.has(cls.known) ? legacyContext(cls) : undefined;
  },
  { initial: () => undefined },
);

export function genericContextOf(cls: ClassLiteral): GenericContext | undefined {
  const { origin } = cls;
  if (origin.kind !== "statement" || !(origin.node.arguments || origin.node.typeParams))
    return undefined;
  return inferredContext(cls);
}

const NO_DECORATORS: readonly Type[] = [];

/** The decorators' own types, outermost first. */
export function classDecoratorsOf({ origin }: ClassLiteral): readonly Type[] {
  return origin.kind === "statement" && origin.node.decorators.length > 0
    ? upcalls.decoratorTypes(origin.definition)
    : NO_DECORATORS;
}

/** The position of a standard-library decorator such as `typing.final`, or -1. */
export function knownDecoratorPosition(cls: ClassLiteral, name: string): number {
  return classDecoratorsOf(cls).findIndex(
    (type) => type.kind === "function" && type.known === name,
  );
}

export function classKeyword({ origin }: ClassLiteral, name: string): Type | undefined {
  if (origin.kind !== "statement") return origin.options.get(name);
  const keyword = origin.node.arguments?.keywords.find((each) => each.name?.text === name);
  return keyword && upcalls.deferredType(origin.definition, keyword.value);
}

export const isFinalClass: (cls: ClassLiteral) => boolean = query(
  (cls: ClassLiteral) => {
    const { origin } = cls;
    if (origin.kind !== "statement") return origin.kind === "enum" && upcalls.hasEnumMembers(cls);
    if (cls.known)
      return origin.node.decorators.some(({ expression }) => isSpelledFinal(expression));
    if (knownDecoratorPosition(cls, "typing.final") >= 0) return true;
    return origin.node.arguments !== undefined && upcalls.hasEnumMembers(cls);
  },
  { initial: () => false },
);

function isSpelledFinal(decorator: ast.Expr): boolean {
  return decorator.kind === "Name" && decorator.name === "final";
}

export function tupleShapeOf(given: Type): TupleShape | undefined {
  const type = resolveAlias(given);
  if (type.kind === "newtype") return tupleShapeOf(semantics.newTypeBase(type));
  if (type.kind !== "instance") return undefined;
  const { known, origin } = originOf(type.cls);
  if (known === "tuple") return exactTupleOf(type);
  if (known && known !== "_version_info" && known !== "NamedTupleFallback") return undefined;
  if (origin.kind === "statement" && !origin.node.arguments) return undefined;
  const tuple = knownClass("tuple");
  const base = tuple && baseSpecialization(type.cls, tuple);
  if (base?.kind !== "generic-alias") return undefined;
  const shape = base.specialization.tuple ?? homogeneousShape(base.specialization.types[0]);
  if (known !== "_version_info") return shape;
  const version = originOf(type.cls).file.pythonVersion;
  const release = [Math.floor(version / 100), version % 100].map((part) => intLiteral(part));
  return { ...shape, prefix: [...release, ...shape.prefix.slice(2)] };
}
