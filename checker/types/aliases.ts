import type { Definition } from "../binding/definition.js";
import { interner, key } from "../query/intern.js";
import { query } from "../query/query.js";
import { DIVERGENT } from "./atoms.js";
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
import { union } from "./union.js";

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
  (alias: AliasType) => {
    const context = semantics.aliasContext(alias.definition);
    const value = specialize(
      semantics.aliasValue(alias.definition),
      alias.specialization ?? (context && defaultSpecialization(context)),
    );
    return alias.materialization ? materialize(value, alias.materialization) : value;
  },
  { initial: () => DIVERGENT },
);

const expansionOf: (type: Type) => Type = query(
  (type: Type) => {
    if (type.kind === "alias") return resolveAlias(aliasValueOf(type));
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
