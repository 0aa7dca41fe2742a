import { query, query2 } from "../../query/query.js";
import { UNKNOWN } from "../../types/atoms.js";
import { defaultSpecialized, isClassType, originOf } from "../../types/classes.js";
import { knownClass, type KnownClassName } from "../../types/known-classes.js";
import type { ClassLiteral, ClassType, GenericAlias, Type } from "../../types/model.js";
import { specialForm } from "../../types/special-forms.js";
import { specialize } from "../../types/substitute.js";

import { isTypeVarTuple } from "../../types/typevars.js";
import {
  explicitBasesOf,
  inheritanceCycleOf,
  isForm,
  isProtocolBase,
  isSubscriptedGeneric,
  resolveBase,
} from "./bases.js";

export type MroError =
  | { readonly kind: "cycle" | "inconsistent" }
  /** Positions in the explicit bases. */
  | { readonly kind: "invalid-bases"; readonly positions: readonly number[] }
  | { readonly kind: "duplicates"; readonly groups: readonly (readonly number[])[] };

interface Linearization {
  /** The class first; its ancestors are in terms of its own type variables. */
  readonly entries: readonly Type[];
  readonly error: MroError | undefined;
}

function objectEntries(): Type[] {
  const object = knownClass("object");
  return object ? [object] : [];
}

function unknownAncestry(cls: ClassLiteral, error?: MroError): Linearization {
  return { entries: [cls, UNKNOWN, ...objectEntries()], error };
}

/** Type arguments play no part in ordering the bases. */
function identityOf(entry: Type): Type {
  return entry.kind === "generic-alias" ? entry.origin : entry;
}

function mroOfEntry(entry: Type): readonly Type[] {
  if (isClassType(entry)) return mroOf(entry);
  return isForm(entry, "Protocol")
    ? [entry, specialForm("Generic"), ...objectEntries()]
    : [entry, ...objectEntries()];
}

/** The C3 merge, or undefined if no order respects every sequence. */
function merge(sequences: readonly (readonly Type[])[]): Type[] | undefined {
  const identities = sequences.map((sequence) => sequence.map(identityOf));
  const heads = sequences.map(() => 0);
  const merged: Type[] = [];
  while (heads.some((head, row) => head < sequences[row].length)) {
    const chosen = heads.findIndex((head, row) => {
      const candidate = identities[row][head];
      return (
        candidate && identities.every((other, at) => !other.includes(candidate, heads[at] + 1))
      );
    });
    if (chosen < 0) return undefined;
    const identity = identities[chosen][heads[chosen]];
    merged.push(sequences[chosen][heads[chosen]]);
    identities.forEach((sequence, row) => {
      if (sequence[heads[row]] === identity) heads[row]++;
    });
  }
  return merged;
}

/** As at run time, `Generic[T]` drops out if `Protocol` or a later generic base brings it in. */
function isGenericImplied(written: readonly Type[], after: number): boolean {
  return written.some(
    (base, at) => isForm(base, "Protocol") || (at > after && base.kind === "generic-alias"),
  );
}

function isGenericBase(base: Type): boolean {
  return isForm(base, "Generic") || isSubscriptedGeneric(base);
}

function duplicatesIn(resolved: readonly (Type | undefined)[]): number[][] {
  const positions = new Map<Type, number[]>();
  resolved.forEach((base, at) => {
    if (!base || base.kind === "dynamic") return;
    positions.set(base, [...(positions.get(base) ?? []), at]);
  });
  return [...positions.values()].filter((group) => group.length > 1);
}

function linearize(cls: ClassLiteral): Linearization {
  if (cls.known === "object") return { entries: [cls], error: undefined };
  const written = explicitBasesOf(cls);
  if (written.length > 0 && inheritanceCycleOf(cls)) return unknownAncestry(cls, { kind: "cycle" });

  // The check of generic classes reports this combination, which Python refuses.
  const hasTypeParams = cls.origin.kind === "statement" && cls.origin.node.typeParams !== undefined;
  if (hasTypeParams && written.some(isGenericBase)) return unknownAncestry(cls);

  // A call reports its own invalid bases, and keeps the valid ones.
  const fallback = cls.origin.kind === "statement" ? undefined : UNKNOWN;
  const resolved = written.map((base) => resolveBase(base, cls) ?? fallback);
  const positions = resolved.flatMap((base, at) => (base ? [] : [at]));
  if (positions.length > 0) return unknownAncestry(cls, { kind: "invalid-bases", positions });

  const bases = (resolved as Type[]).filter(
    (_, at) => !(isSubscriptedGeneric(written[at]) && isGenericImplied(written, at)),
  );
  if (hasTypeParams && !written.some(isProtocolBase)) bases.push(specialForm("Generic"));
  if (bases.length === 0) return { entries: [cls, ...objectEntries()], error: undefined };
  const ancestors =
    bases.length === 1 ? mroOfEntry(bases[0]) : merge([...bases.map(mroOfEntry), bases]);
  if (ancestors) return { entries: [cls, ...ancestors], error: undefined };

  const groups = duplicatesIn(resolved);
  if (groups.length > 0) return unknownAncestry(cls, { kind: "duplicates", groups });
  // Two specializations of one class are reported as inconsistent type arguments.
  const classes = bases.filter(isClassType).map(originOf);
  if (new Set(classes).size < classes.length) return unknownAncestry(cls);
  // Each dynamic base may be another class, so only the static ones can be at fault.
  const staticOrders = [...bases.map(mroOfEntry), bases].map((sequence) =>
    sequence.filter((entry) => entry.kind !== "dynamic"),
  );
  return unknownAncestry(cls, merge(staticOrders) ? undefined : { kind: "inconsistent" });
}

const linearizationOf: (cls: ClassLiteral) => Linearization = query(linearize, {
  initial: (cls): Linearization => ({ entries: [cls, ...objectEntries()], error: undefined }),
});

const specializedMro: (alias: GenericAlias) => readonly Type[] = query(
  (alias: GenericAlias): readonly Type[] => {
    let tuple: GenericAlias | undefined;
    return linearizationOf(alias.origin).entries.map((entry, at) => {
      if (at === 0) return alias;
      // The ancestors of `tuple[*Ts]` learn their element type only from the whole tuple.
      const fromTuple = tuple && isClassType(entry) && baseSpecialization(tuple, originOf(entry));
      const specialized = fromTuple || specialize(entry, alias.specialization);
      if (specialized.kind === "generic-alias" && specialized.specialization.tuple)
        tuple = specialized;
      return specialized;
    });
  },
  { initial: (alias) => [alias, ...objectEntries()] },
);

/** The ancestors of a bare generic class are in terms of its own type variables. */
export function mroOf(cls: ClassType): readonly Type[] {
  return cls.kind === "class" ? linearizationOf(cls).entries : specializedMro(cls);
}

export function mroErrorOf(cls: ClassLiteral): MroError | undefined {
  return linearizationOf(cls).error;
}

/** The classes of the MRO, unspecialized. */
export function ancestorsOf(cls: ClassType): ClassLiteral[] {
  return mroOf(originOf(cls)).filter(isClassType).map(originOf);
}

/** `dataclass(C)` gives the class `C` back. */
export function isSameClass(left: ClassLiteral, right: ClassLiteral): boolean {
  return left === right || left.origin === right.origin;
}

/** A specialization with a TypeVarTuple, whose members cannot be found first and specialized after. */
export function isVariadicAlias(cls: ClassType): boolean {
  return cls.kind === "generic-alias" && cls.specialization.context.variables.some(isTypeVarTuple);
}

function entryFor(cls: ClassType, base: ClassLiteral): ClassType | undefined {
  for (const entry of mroOf(cls))
    if (isClassType(entry) && isSameClass(originOf(entry), base)) return entry;
  return undefined;
}

export function isSubclassOf(cls: ClassType, base: ClassLiteral): boolean {
  const origin = originOf(cls);
  return origin === base || base.known === "object" || entryFor(origin, base) !== undefined;
}

export function inheritsKnownClass(cls: ClassType, name: KnownClassName): boolean {
  return mroOf(originOf(cls)).some((entry) => isClassType(entry) && originOf(entry).known === name);
}

const specializedBase = query2(
  (cls: ClassType, base: ClassLiteral): ClassType | undefined => {
    if (isVariadicAlias(cls)) return entryFor(cls, base);
    const entry = entryFor(originOf(cls), base);
    if (entry?.kind !== "generic-alias") return entry;
    const specialized = defaultSpecialized(cls);
    return specialized.kind === "class"
      ? entry
      : (specialize(entry, specialized.specialization) as ClassType);
  },
  { initial: () => undefined },
);

/** `Sequence[int]` for `list[int]` and `Sequence`. */
export function baseSpecialization(cls: ClassType, base: ClassLiteral): ClassType | undefined {
  return isSameClass(originOf(cls), base) ? defaultSpecialized(cls) : specializedBase(cls, base);
}

export function hasDynamicBase(cls: ClassType): boolean {
  return mroOf(originOf(cls)).some((entry) => entry.kind === "dynamic");
}
