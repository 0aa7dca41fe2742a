import type { Definition } from "../../binding/definition.js";
import type * as ast from "../../syntax/ast.js";
import { aliasValueOf } from "../../types/aliases.js";
import type { AliasType, Type } from "../../types/model.js";
import type { Inference } from "../context.js";

/** Aliases may nest finitely, as in `Same[Same[int]]`, so only a chain this long counts as endless. */
const MAX_ALIAS_CHAIN = 32;

/** The aliases that a type is, or is a union of. */
function aliasesAtTop(type: Type): readonly AliasType[] {
  if (type.kind === "union") return type.members.flatMap(aliasesAtTop);
  if (type.kind === "type-guard" && type.form === "TypeIs")
    return aliasesAtTop(type.narrowed).filter(({ definition }) => definition.kind === "type-alias");
  return type.kind === "alias" ? [type] : [];
}

/** An alias may recur only inside another type, as in `list[Alias]`: not as itself or a union's member. */
export function checkAliasCycle(
  cx: Inference,
  definition: Definition,
  node: ast.Node,
  value: Type,
): void {
  let aliases = aliasesAtTop(value);
  for (let step = 0; step < MAX_ALIAS_CHAIN; step++) {
    if (aliases.length === 0) return;
    if (aliases.some((alias) => alias.definition === definition)) break;
    aliases = [...new Set(aliases.flatMap((alias) => aliasesAtTop(aliasValueOf(alias))))].slice(
      0,
      MAX_ALIAS_CHAIN,
    );
  }
  cx.report(
    "cyclic-type-alias-definition",
    node,
    `Cyclic definition of \`${definition.place.name}\``,
  );
}
