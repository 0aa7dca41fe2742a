import type { Definition } from "../binding/definition.js";
import { DIVERGENT } from "./atoms.js";
import type { Type } from "./model.js";
import { widenInCycle } from "./recursion.js";
import { union } from "./union.js";

/** Bits of `qualifiers`. */
export const Qualifier = {
  ClassVar: 1,
  Final: 2,
  InitVar: 4,
  Required: 8,
  NotRequired: 16,
  ReadOnly: 32,
  /** Not written: the attribute is only ever assigned through `self`. */
  ImplicitAttribute: 64,
  /** Not written: the name comes from a module's `__getattr__`. */
  FromModuleGetattr: 128,
} as const;

/** What an annotation such as `Final[int]` says. */
export interface Annotation {
  readonly type: Type;
  readonly qualifiers: number;
}

/** The result of looking up a name or an attribute. */
export interface Lookup {
  /** Undefined if the place is not defined on any path. */
  readonly type: Type | undefined;
  readonly possiblyUndefined: boolean;
  /** The type comes from a declaration, not from the values assigned. */
  readonly declared: boolean;
  readonly qualifiers: number;
  /** The first declaration or binding, where it is known. */
  readonly definition: Definition | undefined;
}

export const NOT_FOUND: Lookup = {
  type: undefined,
  possiblyUndefined: true,
  declared: false,
  qualifiers: 0,
  definition: undefined,
};

export function found(type: Type, rest?: Partial<Omit<Lookup, "type">>): Lookup {
  return {
    type,
    possiblyUndefined: rest?.possiblyUndefined ?? false,
    declared: rest?.declared ?? false,
    qualifiers: rest?.qualifiers ?? 0,
    definition: rest?.definition,
  };
}

export function mapLookup(lookup: Lookup, map: (type: Type) => Type): Lookup {
  const type = lookup.type && map(lookup.type);
  return type && type !== lookup.type ? found(type, lookup) : lookup;
}

/** `first` where it is defined, and `fallback` on the other paths. */
export function orFallBack(first: Lookup, fallback: () => Lookup): Lookup {
  if (!first.possiblyUndefined) return first;
  const second = fallback();
  if (!first.type) return second;
  if (!second.type) return first;
  return found(union([first.type, second.type]), {
    possiblyUndefined: second.possiblyUndefined,
    declared: first.declared && second.declared,
    qualifiers: first.qualifiers | second.qualifiers,
    definition: first.definition ?? second.definition,
  });
}

/** The lookup on a union, from those on its members. */
export function unionOfLookups(lookups: readonly Lookup[]): Lookup {
  const defined = lookups.filter((lookup) => lookup.type);
  if (defined.length === 0) return NOT_FOUND;
  return found(union(defined.map((lookup) => lookup.type!)), {
    possiblyUndefined: lookups.some((lookup) => lookup.possiblyUndefined),
    declared: defined.every((lookup) => lookup.declared),
    qualifiers: defined.reduce((bits, lookup) => bits | lookup.qualifiers, 0),
    definition: defined[0].definition,
  });
}

/** Cycle recovery for a query that returns a lookup. */
export const LOOKUP_CYCLE = {
  initial: (): Lookup => found(DIVERGENT),
  widen: (previous: Lookup, next: Lookup, round: number): Lookup =>
    mapLookup(next, (type) => widenInCycle(previous.type ?? DIVERGENT, type, round)),
};

/** Bits that restrict an attribute lookup. */
export const Policy = {
  /** Look on the type alone, as Python does for special methods. */
  NoInstanceFallback: 1,
  /** Skip what `object` defines. */
  NoObjectFallback: 2,
  /** Skip what the class `type` defines, for lookups on a metaclass. */
  NoTypeFallback: 4,
  /** Do not fall back to `__getattr__` or `__getattribute__`. */
  NoGetattr: 8,
  /** Skip what `int` and `str` define, for enums that mix them in. */
  NoIntOrStr: 16,
  /** Skip dynamic bases, which might define anything. */
  NoDynamicBase: 32,
} as const;
