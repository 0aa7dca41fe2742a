/** Narrowing the left operand of `in`, where the container is known to compare its elements. */
import {
  areValuesEqual,
  builtinShapeOf,
  candidateFinder,
  definerOf,
  type EqualityMode,
  finiteValuesOf,
} from "../../calls/comparison/index.js";
import { iterate } from "../../calls/operations/index.js";
import { typedDictSchemaOf } from "../../features/index.js";
import { baseSpecialization, inheritsKnownClass } from "../../members/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER } from "../../types/atoms.js";
import { instanceOf, originOf } from "../../types/classes.js";
import { knownClass, type KnownClassName, knownInstance } from "../../types/known-classes.js";
import { isLiteral, strLiteral } from "../../types/literals.js";
import { fallbackInstanceOf } from "../../types/meta.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { elementUnionOf, tupleOf } from "../../types/tuples.js";
import { membersOf, union } from "../../types/union.js";
import { dropEqual, keepEqual } from "./equality.js";
import { exclude, facetsOf, mapMembers, narrowMembers, underlyingTypeOf } from "./sets.js";
import { type Site, withoutWalrus } from "./site.js";

/** `not in` excludes up to this many characters or elements from a broad type such as `str`. */
const MAX_EXCLUDED_VALUES = 128;

/** Their `__contains__` looks for an equal element. Subclasses are trusted to keep it so. */
const SEARCHING_CLASSES: ReadonlySet<KnownClassName | undefined> = new Set<KnownClassName>([
  "list",
  "set",
  "frozenset",
  "dict",
  "tuple",
  "range",
]);

/** The container's type. A list or set display is used at once, so it is as precise as a tuple. */
export function containerTypeOf(site: Site, expr: ast.Expr): Type {
  const display = withoutWalrus(expr);
  if (display.kind !== "List" && display.kind !== "Set") return site.typeOf(expr);
  const prefix: Type[] = [];
  const unpacked: Type[] = [];
  for (const element of display.elements) {
    if (element.kind === "Starred") unpacked.push(iterate(site.typeOf(element.value)).element);
    else prefix.push(site.typeOf(element));
  }
  return tupleOf({ prefix, variable: union(unpacked), suffix: [] });
}

/** The stubs have `dict` inherit its `__contains__` from `Mapping`. */
function containsDefinerOf(cls: ClassLiteral): ClassLiteral | undefined {
  const definer = definerOf(cls, "__contains__");
  const isDict = definer?.known === "Mapping" && inheritsKnownClass(cls, "dict");
  return isDict ? knownClass("dict") : definer;
}

/** The values that `in` compares the needle with. Undefined if it may do something else. */
function searchedElementsOf(container: Type): Type | undefined {
  const underlying = underlyingTypeOf(container);
  if (underlying) return searchedElementsOf(underlying);
  switch (container.kind) {
    case "union": {
      const elements = container.members.map(searchedElementsOf);
      return elements.every((each) => each !== undefined) ? union(elements) : undefined;
    }
    case "intersection":
      return container.positive.some(searchedElementsOf) ? iterate(container).element : undefined;
    case "typed-dict": {
      const { items, extraItems } = typedDictSchemaOf(container);
      if (extraItems?.type !== NEVER) return knownInstance("str");
      return union([...items].map(([key, { type }]) => (type === NEVER ? type : strLiteral(key))));
    }
    case "known-object":
      return searchedElementsOf(fallbackInstanceOf(container)!);
    case "instance": {
      const shape = builtinShapeOf(container, "in");
      if (shape) return elementUnionOf(shape);
      const cls = originOf(container.cls);
      const definer = containsDefinerOf(cls);
      if (!definer && !semantics.isFinalClass(cls)) return undefined;
      if (definer && !SEARCHING_CLASSES.has(definer.known)) return undefined;
      const base = definer && baseSpecialization(container.cls, definer);
      const { element, report } = iterate(base ? instanceOf(base) : container);
      return report ? undefined : element;
    }
    default:
      return undefined;
  }
}

function keepSubstrings(type: Type, text: string, isPositive: boolean): Type {
  return narrowMembers(type, (member) => {
    const literal = facetsOf(member).find((facet) => facet.kind === "str-literal");
    if (literal) return text.includes(literal.value) === isPositive ? member : NEVER;
    return isPositive && semantics.isDisjointFrom(member, knownInstance("str")) ? NEVER : member;
  });
}

/** `x in container`. */
export function keepContained(type: Type, container: Type, strict: boolean): Type {
  const mode: EqualityMode = { op: "==", strict };
  const alternatives = membersOf(resolveAlias(container));
  const texts = alternatives.filter((each) => each.kind === "str-literal");
  const elements = alternatives
    .filter((each) => each.kind !== "str-literal")
    .map(searchedElementsOf);
  if (alternatives.length === 0 || !elements.every((each) => each !== undefined)) return type;
  const element = union(elements);
  return union([
    ...texts.map(({ value }) => keepSubstrings(type, value, true)),
    element === NEVER ? NEVER : keepEqual(type, element, mode),
  ]);
}

/** `x not in container`: only what the container is sure to hold can be excluded. */
export function dropContained(type: Type, given: Type, strict: boolean): Type {
  const container = resolveAlias(given);
  if (container.kind === "str-literal") {
    const rest = keepSubstrings(type, container.value, false);
    const characters = [...container.value];
    if (characters.length > MAX_EXCLUDED_VALUES) return rest;
    const excluded = union(characters.map((each) => strLiteral(each)));
    return mapMembers(rest, (member) => exclude(member, excluded));
  }
  const shape = facetsOf(container)
    .map((facet) => builtinShapeOf(facet, "in"))
    .find(Boolean);
  if (!shape) return type;
  const elements = [...shape.prefix, ...shape.suffix];
  if (elements.length > MAX_EXCLUDED_VALUES) {
    const mode: EqualityMode = { op: "==", strict };
    const candidatesFor = candidateFinder(elements.filter(isLiteral), mode);
    const isListed = (member: Type): boolean =>
      candidatesFor(member).some((each) => areValuesEqual(each, member, mode) === "true");
    return mapMembers(type, (member) => {
      const values = finiteValuesOf(member) ?? [member];
      return union(values.filter((value) => !isListed(value)));
    });
  }
  return elements.reduce(
    (rest, element) => dropEqual(rest, element, { op: "==", strict }, true),
    type,
  );
}
