import type { Definition } from "../binding/definition.js";
import { interner, key } from "../query/intern.js";
import { query } from "../query/query.js";
import { DIVERGENT, NEVER } from "./atoms.js";
import { defaultSpecialization } from "./generics.js";
import { materialize } from "./materialize.js";
import {
  type AliasType,
  Holds,
  type Materialization,
  type Specialization,
  type Type,
} from "./model.js";
import { semantics } from "./semantics.js";
import { specialize } from "./substitute.js";
import { membersOf, union, unionKeepingAliases } from "./union.js";

const internAlias = interner<AliasType>();

export function aliasType(
  name: string,
  definition: Definition,
  specialization?: Specialization,
  materialization?: Materialization,
): AliasType {
  return internAlias(
    key().ref(definition).ref(specialization).tag(materialization).tag(name),
    (id) => ({
      kind: "alias",
      id,
      flags: Holds.Lazy | (specialization?.flags ?? 0),
      name,
      definition,
      specialization,
      materialization,
    }),
  );
}

/** The alias's value with its arguments filled in. It may be, or hold, another alias. */
export const aliasValueOf: (alias: AliasType) => Type = query(
  (alias: AliasType) => applyAlias(alias, semantics.aliasValue(alias.definition)),
  { initial: () => DIVERGENT },
);

function applyAlias(alias: AliasType, written: Type): Type {
  const context = semantics.aliasContext(alias.definition);
  const value = specialize(
    written,
    alias.specialization ?? (context && defaultSpecialization(context)),
  );
  return alias.materialization ? materialize(value, alias.materialization) : value;
}

function hasAliasAtTop(type: Type): boolean {
  return type.kind === "alias" || (type.kind === "union" && type.members.some(hasAliasAtTop));
}

/**
 * An alias that is a member of itself, as in `type A[T] = int | A[list[T]]`, is an error and would
 * grow without end, so such members are dropped. Arguments are filled in afterwards: an alias that
 * only comes back as its own argument is finite.
 */
function withoutSelfMembers(type: Type, open: readonly Definition[], seen = new Set<Type>()): Type {
  if (type.kind === "union")
    return unionKeepingAliases(
      type.members.map((member) => withoutSelfMembers(member, open, seen)),
    );
  if (type.kind !== "alias") return type;
  if (open.includes(type.definition) || seen.has(type)) return NEVER;
  // Its members are then in the union already. Aliases that share parts would take exponential time.
  if (!type.specialization && !type.materialization) seen.add(type);
  const written = semantics.aliasValue(type.definition);
  if (!hasAliasAtTop(written)) return aliasValueOf(type);
  const rest = withoutSelfMembers(
    written,
    [...open, type.definition],
    type.materialization ? undefined : seen,
  );
  return rest === NEVER && open.length === 0 && isEndless(type)
    ? DIVERGENT
    : applyAlias(type, rest);
}

/** Whether the alias only ever leads to other aliases. */
function isEndless(alias: AliasType): boolean {
  const chain = new Set([alias.definition]);
  for (const definition of chain) {
    for (const member of membersOf(semantics.aliasValue(definition))) {
      if (member.kind !== "alias") return false;
      chain.add(member.definition);
    }
  }
  return ![...chain].some((definition) => semantics.aliasValue(definition) === NEVER);
}

const expansionOf: (type: Type) => Type = query(
  (type: Type) => {
    if (type.kind === "alias") return resolveAlias(withoutSelfMembers(type, []));
    return type.kind === "union" && type.members.some((member) => member.kind === "alias")
      ? union(type.members.map(resolveAlias))
      : type;
  },
  { initial: () => DIVERGENT },
);

/** Expands aliases at the top, and among a union's members, until there are none. */
export function resolveAlias(type: Type): Type {
  if (type.kind !== "alias" && (type.kind !== "union" || !(type.flags & Holds.Lazy))) return type;
  return expansionOf(type);
}
