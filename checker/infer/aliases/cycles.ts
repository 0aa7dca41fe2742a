import type { Definition } from "../../binding/definition.js";
import type * as ast from "../../syntax/ast.js";
import { aliasValueOf } from "../../types/aliases.js";
import { identitySpecialization } from "../../types/generics.js";
import type { AliasType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import type { Inference } from "../context.js";

/** Expansion stops at an alias that has come back with this many different arguments. */
const MAX_SPECIALIZATIONS = 8;

function membersAtTop(type: Type): readonly Type[] {
  if (type.kind === "union") return type.members.flatMap(membersAtTop);
  const isTransparent =
    type.kind === "type-guard" &&
    type.form === "TypeIs" &&
    type.narrowed.kind === "alias" &&
    type.narrowed.definition.kind === "type-alias";
  return [isTransparent ? type.narrowed : type];
}

/**
 * An alias may recur inside another type, as in `list[Alias]`. At the top, it must leave something
 * to stand for. `type A = int | A` does, and is just `int`: such an alias is evaluated lazily, and
 * the member adds nothing. `type A[T] = T | A[str]` and `A: TypeAlias = Union[int, "A"]` are errors.
 */
export function checkAliasCycle(
  cx: Inference,
  definition: Definition,
  node: ast.Node,
  value: Type,
): void {
  const members = new Set(membersAtTop(value));
  let hasSubstance = false;
  let isUnresolvable = false;
  for (const member of members) {
    if (member.kind !== "alias") hasSubstance = true;
    else if (member.definition === definition) isUnresolvable ||= !isRedundant(member);
    else if (!keepsGrowing(member))
      for (const next of membersAtTop(aliasValueOf(member))) members.add(next);
    else hasSubstance = true;
  }
  if (isUnresolvable || !hasSubstance)
    cx.report(
      "cyclic-type-alias-definition",
      node,
      `Cyclic definition of \`${definition.place.name}\``,
    );

  /** Another alias that keeps coming back with new arguments is reported at its own definition. */
  function keepsGrowing(alias: AliasType): boolean {
    let count = 0;
    for (const other of members)
      if (other.kind === "alias" && other.definition === alias.definition) count++;
    return count > MAX_SPECIALIZATIONS;
  }
}

function isRedundant({ definition, specialization }: AliasType): boolean {
  if (definition.kind === "annotated-assignment") return false;
  const context = semantics.aliasContext(definition);
  return !context || specialization === identitySpecialization(context);
}
