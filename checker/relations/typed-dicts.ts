import { resolveAlias } from "../types/aliases.js";
import { NEVER } from "../types/atoms.js";
import { originOf, specializationOf } from "../types/classes.js";
import { show } from "../types/display.js";
import { specialization } from "../types/generics.js";
import { knownInstance, objectType } from "../types/known-classes.js";
import { fallbackInstanceOf } from "../types/meta.js";
import {
  Holds,
  type InstanceType,
  type ProtocolType,
  type Type,
  type TypedDictItem,
  type TypedDictSchema,
  type TypedDictType,
} from "../types/model.js";
import { union } from "../types/union.js";
import { type Comparison, comparisonOf } from "./comparison.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  UNSATISFIABLE,
  whenAll,
} from "./constraints/constraint-set.js";
import { isDisjointFrom } from "./disjoint.js";
import { isAssignableTo } from "./predicates.js";
import { coinductive } from "./recursion.js";
import { relateSpecializations } from "./specializations.js";
import { upcalls } from "./upcalls.js";

/** What a key that is not declared may hold. An open TypedDict has read-only `object` items. */
function extraItemOf(schema: TypedDictSchema): TypedDictItem {
  return schema.extraItems ?? { type: objectType(), required: false, readOnly: true };
}

function nameOf(type: TypedDictType): string {
  return type.cls ? `TypedDict \`${originOf(type.cls).name}\`` : `\`${show(type)}\``;
}

function relateItemTypes(
  c: Comparison,
  given: TypedDictItem,
  wanted: TypedDictItem,
): ConstraintSet {
  const read = c.relate(given.type, wanted.type);
  if (wanted.readOnly || read === UNSATISFIABLE) return read;
  return both(read, c.relate(wanted.type, given.type));
}

/** An item that the source does not declare is one of its extra items. */
function relateExtraItem(
  c: Comparison,
  given: TypedDictItem,
  wanted: TypedDictItem,
): ConstraintSet {
  const isAbsent = resolveAlias(wanted.type) === NEVER;
  if (!wanted.readOnly && !isAbsent && (given.readOnly || given.required)) return UNSATISFIABLE;
  return relateItemTypes(c, given, wanted);
}

const relateSchemas = coinductive((c, given: Type, target: TypedDictType) => {
  const source = given as TypedDictType;
  const [from, to] = [upcalls.typedDictSchemaOf(source), upcalls.typedDictSchemaOf(target)];
  let soFar = ALWAYS;
  const declared = whenAll([...to.items.keys()], (key) => {
    const wanted = to.items.get(key)!;
    const item = from.items.get(key);
    const field = `field "${key}"`;
    const differ = (first: string, second: string, subject = target): string =>
      `${field} is ${first} in ${nameOf(subject)} but ${second} in ${nameOf(subject === target ? source : target)}`;
    if (!item) {
      // What `update` and `|` merge in is judged on the keys that it declares.
      if (!wanted.required && wanted.readOnly && !target.cls && !from.extraItems) return ALWAYS;
      if (!wanted.required) return relateExtraItem(c, extraItemOf(from), wanted);
      return c.fail(() => `required ${field} is not present in source ${nameOf(source)}`);
    }
    if (wanted.required && !item.required) return c.fail(() => differ("required", "not required"));
    if (!wanted.readOnly && item.readOnly)
      return c.fail(() => differ("read-only", "mutable", source));
    if (!wanted.readOnly && !wanted.required && item.required)
      return c.fail(
        () => differ("required", "not required and mutable", source),
        () => [
          "The required field could be removed through a destructive operation like `del` on the target",
        ],
      );
    const types = relateItemTypes(c, item, wanted);
    soFar = c.settled(both(soFar, types));
    return c.annotate(
      soFar === UNSATISFIABLE ? soFar : types,
      () =>
        `${field} on ${nameOf(source)} has type \`${show(item.type)}\` which is not ${c.verb} type \`${show(wanted.type)}\` expected by ${nameOf(target)}`,
    );
  });
  const { extraItems } = to;
  if (declared === UNSATISFIABLE || !extraItems) return declared;
  const others = [...from.items].filter(([key]) => !to.items.has(key)).map(([, item]) => item);
  return both(
    declared,
    whenAll([...others, extraItemOf(from)], (item) => relateExtraItem(c, item, extraItems)),
  );
});

/** `Top[Box[Any]]` has every `Box[X]` below it, although its items cannot be written. */
function isWithinMaterialization(source: TypedDictType, target: TypedDictType): boolean {
  if (source.materialization !== "bottom" && target.materialization !== "top") return false;
  const [from, to] = [source, target].map(({ cls, materialization }) => {
    const spec = cls && specializationOf(cls);
    return spec && specialization(spec.context, spec.types, undefined, materialization);
  });
  return (
    from !== undefined &&
    from.context === to?.context &&
    relateSpecializations(comparisonOf("subtyping"), from, to) === ALWAYS
  );
}

export function relateToTypedDict(
  c: Comparison,
  source: Type,
  target: TypedDictType,
): ConstraintSet {
  if (source.kind === "typed-dict")
    return isWithinMaterialization(source, target) ? ALWAYS : relateSchemas(c, source, target);
  if (source.kind === "newtype") return c.relate(fallbackInstanceOf(source)!, target);
  return UNSATISFIABLE;
}

function valueTypeOf(schema: TypedDictSchema): Type {
  if (!schema.extraItems) return objectType();
  return union([...schema.items.values(), schema.extraItems].map((item) => item.type));
}

/** Every TypedDict is a `Mapping`. It is a `dict` only if any key can be set and removed. */
export const relateTypedDictToClass = coinductive(
  (c, source, target: InstanceType | ProtocolType) =>
    relateAsMapping(c, source as TypedDictType, target),
);

function relateAsMapping(
  c: Comparison,
  source: TypedDictType,
  target: InstanceType | ProtocolType,
): ConstraintSet {
  const schema = upcalls.typedDictSchemaOf(source);
  const str = knownInstance("str");
  const known = target.cls && originOf(target.cls).known;
  if (known === "TypedDictFallback") return ALWAYS;
  const asMapping = c.relate(knownInstance("Mapping", [str, valueTypeOf(schema)]), target);
  if (asMapping !== UNSATISFIABLE) return asMapping;

  const { extraItems } = schema;
  if (extraItems && !extraItems.readOnly && extraItems.type !== NEVER) {
    const asDict = both(
      c.silent.relate(knownInstance("dict", [str, extraItems.type]), target),
      whenAll([...schema.items.values()], (item) => relateExtraItem(c.silent, item, extraItems)),
    );
    if (asDict !== UNSATISFIABLE) return asDict;
  }
  if (known === "dict")
    return c.fail(
      () => `${nameOf(source)} is not ${c.verb} \`dict\``,
      () => [
        "A TypedDict is not usually assignable to any `dict[..]` type; `dict` types allow destructive operations like `clear()`",
        "Consider using `Mapping[..]` instead of `dict[..]`",
      ],
    );
  if (c.explanation && known === "Mapping" && !extraItems) explainOpenness(c, source, target);
  return UNSATISFIABLE;
}

function explainOpenness(c: Comparison, source: TypedDictType, target: Type): void {
  const items = [...upcalls.typedDictSchemaOf(source).items.values()];
  const values = union(items.map((item) => item.type));
  const ifClosed = knownInstance("Mapping", [knownInstance("str"), values]);
  if (c.silent.relate(ifClosed, target) === UNSATISFIABLE) return;
  const [name, mapping] = [source.cls ? originOf(source.cls).name : show(source), show(target)];
  c.fail(
    () => `${nameOf(source)} is not ${c.verb} \`${mapping}\``,
    () => [
      `\`${name}\` would be ${c.verb} \`${mapping}\` if it were declared with \`closed=True\`, but TypedDicts are open by default`,
      `A subclass of \`${name}\` could validly add a new field of an arbitrary type, violating subtyping with \`${mapping}\``,
    ],
  );
}

/** Whether no item of a third TypedDict could stand for both of these. */
function areItemsDisjoint(left: TypedDictItem, right: TypedDictItem): boolean {
  const isRequired = left.required || right.required;
  const isMutable = (item: TypedDictItem): boolean => !item.readOnly;
  if (isRequired && [left, right].some((item) => !item.required && isMutable(item))) return true;
  if (!left.readOnly && !right.readOnly && (left.type.flags | right.type.flags) & Holds.TypeVar)
    return isDisjointFrom(left.type, right.type);
  if (isMutable(left) && !isAssignableTo(left.type, right.type)) return true;
  if (isMutable(right) && !isAssignableTo(right.type, left.type)) return true;
  return isRequired && isDisjointFrom(left.type, right.type);
}

export function areTypedDictsDisjoint(left: TypedDictType, right: TypedDictType): boolean {
  const [first, second] = [upcalls.typedDictSchemaOf(left), upcalls.typedDictSchemaOf(right)];
  for (const key of new Set([...first.items.keys(), ...second.items.keys()])) {
    const one = first.items.get(key) ?? first.extraItems;
    const other = second.items.get(key) ?? second.extraItems;
    if (!one || !other) continue;
    if (areItemsDisjoint(one, other)) return true;
    // Strictly, both could leave the key out. Two declarations that disagree mean different shapes.
    const areDeclared = first.items.has(key) && second.items.has(key);
    if (
      areDeclared &&
      ![one.type, other.type].includes(NEVER) &&
      isDisjointFrom(one.type, other.type)
    )
      return true;
  }
  return (
    first.extraItems !== undefined &&
    second.extraItems !== undefined &&
    areItemsDisjoint(first.extraItems, second.extraItems)
  );
}
