import { mroOf, type WrittenBase } from "../../members/index.js";
import type { TextRange } from "../../text/range.js";
import { defaultSpecialized, instanceOf, isClassType } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import { type ClassLiteral, type GenericAlias, Holds } from "../../types/model.js";
import { isEquivalentTo } from "../../relations/index.js";

function argumentsConflict(earlier: GenericAlias, later: GenericAlias): boolean {
  if (earlier.specialization.tuple && !((earlier.flags | later.flags) & Holds.Dynamic))
    return !isEquivalentTo(instanceOf(earlier), instanceOf(later));
  return earlier.specialization.types.some((type, at) => {
    const other = later.specialization.types[at];
    return !((type.flags | other.flags) & Holds.Dynamic) && !isEquivalentTo(type, other);
  });
}

/** Two bases must not give a shared generic ancestor different type arguments. */
export function checkInheritedArguments(
  cx: Reporter,
  range: TextRange,
  bases: readonly WrittenBase[],
): void {
  if (bases.length < 2) return;
  const seen = new Map<ClassLiteral, { alias: GenericAlias; base: WrittenBase }[]>();
  for (const base of bases) {
    if (!isClassType(base.type)) continue;
    for (const alias of mroOf(defaultSpecialized(base.type))) {
      if (alias.kind !== "generic-alias") continue;
      const uses = seen.get(alias.origin) ?? [];
      const earlier = uses.find((use) => argumentsConflict(use.alias, alias));
      seen.set(alias.origin, [...uses, { alias, base }]);
      if (!earlier) continue;
      const describe = (which: string, use: { alias: GenericAlias; base: WrittenBase }): string =>
        `${which} class base ${use.base === base && base.type === alias ? "is" : "inherits from"} \`${show(instanceOf(use.alias))}\``;
      cx.report(
        "invalid-generic-class",
        range,
        `Inconsistent type arguments for \`${alias.origin.name}\` among class bases`,
      )
        .secondary(cx.span(earlier.base.node), describe("Earlier", earlier))
        .secondary(cx.span(base.node), describe("Later", { alias, base }))
        .concise(
          `Inconsistent type arguments: class cannot inherit from both \`${show(instanceOf(alias))}\` and \`${show(instanceOf(earlier.alias))}\``,
        );
      return;
    }
  }
}
