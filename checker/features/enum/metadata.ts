import { assignedValue } from "../../binding/definition.js";
import type { Place } from "../../binding/place.js";
import type { Scope } from "../../binding/scope.js";
import { memberOf } from "../../members/index.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { ANY } from "../../types/atoms.js";
import { specializationOf } from "../../types/classes.js";
import { knownClassOfInstance, knownInstance } from "../../types/known-classes.js";
import { Policy } from "../../types/lookup.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import {
  dataTypeOf,
  declaredValueType,
  hasRewritingMetaclass,
  inheritsKnown,
  isEnumClass,
  userHook,
} from "./hooks.js";
import { AutoValues, convertValue, isAuto, valueKey } from "./values.js";

export interface EnumMetadata {
  /** The type of each member's `value`, without aliases. */
  readonly members: ReadonlyMap<string, Type>;
  /** The member that each alias names. */
  readonly aliases: ReadonlyMap<string, string>;
  /** False if two of the members might be one object. */
  readonly aliasesAreKnown: boolean;
}

/** The argument of a `member(...)` or `nonmember(...)`. */
export function unwrapMarker(type: Type, marker: "member" | "nonmember"): Type | undefined {
  if (type.kind !== "instance" || knownClassOfInstance(type) !== marker) return undefined;
  return specializationOf(type.cls)?.types[0] ?? ANY;
}

function isReservedName(name: string): boolean {
  return name.startsWith("__") || /^_.*[^_]_$/.test(name);
}

function ignoredNames(body: Scope): readonly string[] {
  const definition = body.places.get("_ignore_")?.definitions.at(-1);
  const value = definition && assignedValue(definition);
  if (value?.kind === "StringLiteral") return value.value.split(/[\s,]+/);
  if (value?.kind !== "List" && value?.kind !== "Tuple") return [];
  return value.elements.flatMap((element) =>
    element.kind === "StringLiteral" ? [element.value] : [],
  );
}

/** Looks at the syntax first, so that listing members does not infer every method. */
function mayBeMember({ definitions }: Place): boolean {
  return definitions.some((definition) => {
    if (definition.kind === "annotated-assignment") return definition.statement.value !== undefined;
    if (definition.kind !== "function" && definition.kind !== "class") return true;
    return definition.node.decorators.some(({ expression }) =>
      definition.file.source.slice(expression).endsWith("member"),
    );
  });
}

function isDescriptor(type: Type): boolean {
  if (type.kind === "function" || type.kind === "callable" || type.kind === "property") return true;
  return (
    type.kind === "instance" &&
    memberOf(type, "__get__", Policy.NoInstanceFallback).type !== undefined
  );
}

/** The values that an enum's body assigns to its members and aliases, as written. */
export function assignedMembers(body: Scope): Map<string, Type> {
  const ignored = ignoredNames(body);
  const assigned = new Map<string, Type>();
  const candidates = body.places
    .symbols()
    .filter(
      (place) => !isReservedName(place.name) && !ignored.includes(place.name) && mayBeMember(place),
    );
  candidates.sort(
    (left, right) => left.definitions[0].node.start - right.definitions[0].node.start,
  );
  for (const { name } of candidates) {
    const { type } = semantics.bindingAtEnd(body, name);
    if (!type || unwrapMarker(type, "nonmember")) continue;
    const forced = unwrapMarker(type, "member");
    if (forced || !isDescriptor(type)) assigned.set(name, forced ?? type);
  }
  return assigned;
}

function assignedExpression({ origin }: ClassLiteral, name: string): ast.Expr | undefined {
  if (origin.kind !== "statement") return undefined;
  return assignedValue(origin.body.places.get(name)!.definitions.at(-1)!);
}

function writtenMembers({ origin }: ClassLiteral): Map<string, Type> | undefined {
  if (origin.kind === "statement") return assignedMembers(origin.body);
  if (origin.kind !== "enum" || origin.open) return undefined;
  return new Map([...(origin.members ?? [])].map(([name, { type }]) => [name, type]));
}

function computeMetadata(cls: ClassLiteral): EnumMetadata | undefined {
  const values = isEnumClass(cls) ? writtenMembers(cls) : undefined;
  if (!values || (values.size === 0 && cls.origin.kind === "statement")) return undefined;
  const dataType = dataTypeOf(cls);
  const rewritesValues =
    dataType === "user" || userHook(cls, "__new__") !== undefined || hasRewritingMetaclass(cls);
  const fixedValue =
    declaredValueType(cls, "user") ??
    (rewritesValues || userHook(cls, "__init__") ? ANY : undefined);
  const autos = new AutoValues(cls);
  const members = new Map<string, Type>();
  const aliases = new Map<string, string>();
  const firstWithValue = new Map<string, string>();
  for (const [name, written] of values) {
    const expression = assignedExpression(cls, name);
    const source = expression?.kind === "Name" ? expression.name : undefined;
    if (source !== undefined && (members.has(source) || aliases.has(source))) {
      aliases.set(name, aliases.get(source) ?? source);
      continue;
    }
    // `READ | WRITE` has the type of its operands, but by then they are integers.
    const isCombined = isAuto(written) && expression?.kind === "BinOp";
    const given = isCombined ? knownInstance("int") : written;
    const raw = isAuto(given) ? autos.next(name) : given;
    autos.note(raw);
    const value = convertValue(raw, dataType);
    const key = rewritesValues ? undefined : (valueKey(value) ?? valueKey(raw));
    const original = key === undefined ? undefined : firstWithValue.get(key);
    if (original !== undefined) aliases.set(name, original);
    else {
      if (key !== undefined) firstWithValue.set(key, name);
      const inherited =
        isAuto(given) && autos.isCustom && dataType ? declaredValueType(cls, "any") : undefined;
      members.set(
        name,
        fixedValue ??
          inherited ??
          (cls.file.source.isStub && knownClassOfInstance(raw) === "EllipsisType"
            ? (declaredValueType(cls, "any") ?? ANY)
            : value),
      );
    }
  }
  return { members, aliases, aliasesAreKnown: dataType !== "user" };
}

/** Undefined unless the class is an enum whose members are known. */
export const enumMetadataOf: (cls: ClassLiteral) => EnumMetadata | undefined = query(
  computeMetadata,
  { initial: () => undefined },
);

/** An enum with members cannot be subclassed. */
export function hasEnumMembers(cls: ClassLiteral): boolean {
  return (enumMetadataOf(cls)?.members.size ?? 0) > 0;
}

/** The names of the members without aliases, if these are certain. */
export const enumMembersOf: (cls: ClassLiteral) => readonly string[] | undefined = query(
  (cls: ClassLiteral) => {
    const metadata = enumMetadataOf(cls);
    return metadata?.aliasesAreKnown ? [...metadata.members.keys()] : undefined;
  },
  { initial: () => undefined },
);

/** Flags combine into further values, and a metaclass can add members of its own. */
export const exhaustiveEnumMembers: (cls: ClassLiteral) => readonly string[] | undefined = query(
  (cls: ClassLiteral) => {
    const metadata = enumMetadataOf(cls);
    if (
      !metadata ||
      metadata.members.size === 0 ||
      inheritsKnown(cls, "Flag") ||
      hasRewritingMetaclass(cls)
    )
      return undefined;
    return [...metadata.members.keys()];
  },
  { initial: () => undefined },
);
