/** Tagged unions: a test of `x.kind`, `x[0]` or `x["kind"]` rules out members of `x`. */
import { integerValueOf } from "../../calls/comparison/index.js";
import { elementAt } from "../../calls/operations/index.js";
import { typedDictSchemaOf } from "../../features/index.js";
import { memberOf } from "../../members/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER } from "../../types/atoms.js";
import { isLiteral } from "../../types/literals.js";
import { negate } from "../../types/intersection.js";
import type { TupleShape, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { membersOf } from "../../types/union.js";
import { exclude, facetsOf, mapMembers, narrowMembers } from "./sets.js";
import { type Site, withoutWalrus } from "./site.js";
import { hasTypedDict, typedDictsOf, typedDictWithItem } from "./typed-dict-keys.js";

export type Tag =
  | { readonly kind: "attribute" | "key"; readonly name: string }
  | { readonly kind: "index"; readonly index: number };

/** The tag that `expr` reads from the place, if it reads one. */
export function tagOf(site: Site, given: ast.Expr): Tag | undefined {
  const expr = withoutWalrus(given);
  if (expr.kind !== "Attribute" && expr.kind !== "Subscript") return undefined;
  if (!site.isPlace(expr.value)) return undefined;
  if (expr.kind === "Attribute") return { kind: "attribute", name: expr.attr.text };
  const index = site.typeOf(expr.slice);
  if (index.kind === "str-literal") return { kind: "key", name: index.value };
  const position = integerValueOf(index);
  return typeof position === "number" ? { kind: "index", index: position } : undefined;
}

function tupleShapeIn(member: Type): TupleShape | undefined {
  return facetsOf(member).map(semantics.tupleShapeOf).find(Boolean);
}

function tagTypeOf(member: Type, tag: Tag): Type | undefined {
  switch (tag.kind) {
    case "attribute":
      return member.kind === "dynamic" ? undefined : memberOf(member, tag.name).type;
    case "key":
      return typedDictsOf(member)
        .map((each) => typedDictSchemaOf(each).items.get(tag.name)?.type)
        .find(Boolean);
    case "index": {
      const shape = tupleShapeIn(member);
      return shape && elementAt(shape, tag.index);
    }
  }
}

/** Keeps the members whose tag passes `keep`, and those that have no such tag. */
export function filterByTag(type: Type, tag: Tag, keep: (value: Type) => boolean): Type {
  return narrowMembers(type, (member) => {
    const value = tagTypeOf(member, tag);
    return value === undefined || value === NEVER || keep(value) ? member : NEVER;
  });
}

/** A tag of a broader type may be of a subclass that equals anything. */
function isTagLiteral(value: Type): boolean {
  const resolved = resolveAlias(value);
  return isLiteral(resolved) && resolved.kind !== "bool-literal";
}

/** For a test of the tag by `==` with `other`: keeps the members of whose tag `narrow` leaves something. */
export function filterByEqualTag(
  type: Type,
  tag: Tag,
  other: Type,
  isEqual: boolean,
  narrow: (value: Type) => Type,
): Type {
  if (!isTagLiteral(other)) return type;
  const isObstacle = (member: Type): boolean => {
    if (tag.kind === "attribute") return false;
    const value = tagTypeOf(member, tag);
    if (tag.kind === "key") return isEqual && value !== undefined && !isTagLiteral(value);
    return value === undefined && tupleShapeIn(member) !== undefined;
  };
  if (membersOf(resolveAlias(type)).some(isObstacle)) return type;
  return filterByTag(
    excludeOtherTags(type, tag, other, isEqual),
    tag,
    (value) => !isTagLiteral(value) || narrow(value) !== NEVER,
  );
}

/** Other members of a union of TypedDicts, such as a `dict`, cannot be a TypedDict of another tag. */
function excludeOtherTags(type: Type, tag: Tag, value: Type, isEqual: boolean): Type {
  if (tag.kind !== "key" || !hasTypedDict(type)) return type;
  const excluded = typedDictWithItem(tag.name, isEqual ? negate(value) : value);
  return mapMembers(type, (member) =>
    typedDictsOf(member).length > 0 ? member : exclude(member, excluded),
  );
}
