import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import {
  areRelated,
  type DisjointBase,
  disjointBaseOf,
  isFinalClass,
  isSubclassOf,
  type MetaclassCandidate,
  orderingRootOf,
  resolveBase,
  type WrittenBase,
} from "../../members/index.js";
import type { TextRange } from "../../text/range.js";
import { isClassType, originOf } from "../../types/classes.js";
import { classNamesTogether, show } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import type { ClassLiteral, ClassType, Type } from "../../types/model.js";
import { qualifiedNameOfForm } from "../../types/special-forms.js";

/* Errors that a `class` statement and a call of `type()` can both have. */

function baseClassOf(cls: ClassLiteral, { type }: WrittenBase): ClassLiteral | undefined {
  const base =
    type.kind === "special-form" && type.name === "NamedTuple" ? undefined : resolveBase(type, cls);
  return base && isClassType(base) ? originOf(base) : undefined;
}

/** Returns whether it reported. */
export function checkFinalBase(cx: Reporter, cls: ClassLiteral, written: WrittenBase): boolean {
  const base = baseClassOf(cls, written);
  if (!base || !isFinalClass(base)) return false;
  cx.report(
    "subclass-of-final-class",
    written.node,
    `Class \`${cls.name}\` cannot inherit from final class \`${base.name}\``,
  );
  return true;
}

export function reportUnsupportedBase(
  cx: Reporter,
  cls: ClassLiteral,
  node: TextRange,
  type: Type,
): void {
  const isStatement = cls.origin.kind === "statement";
  const failure = isStatement
    ? "resolve a consistent method resolution order (MRO)"
    : "determine a MRO";
  const diagnostic = cx
    .report(
      isStatement ? "unsupported-base" : "unsupported-dynamic-base",
      node,
      "Unsupported class base",
    )
    .label(`Has type \`${show(type)}\``)
    .info(`ty cannot ${failure} for class \`${cls.name}\` due to this base`)
    .info("Only class objects or `Any` are supported as class bases");
  if (isStatement) diagnostic.concise(`Unsupported class base with type \`${show(type)}\``);
}

export function reportMetaclassConflict(
  cx: Reporter,
  cls: ClassLiteral,
  range: TextRange,
  candidates: readonly MetaclassCandidate[],
): void {
  const [derived, ...baseNames] = classNamesTogether([
    cls,
    ...candidates.map(({ base }) => (base && isClassType(base) ? originOf(base) : cls)),
  ]);
  const metaclassNames = classNamesTogether(candidates.map(({ metaclass }) => originOf(metaclass)));
  const nameOf = (base: Type, at: number): string => {
    if (base.kind === "special-form") return qualifiedNameOfForm(base.name);
    return isClassType(base) && cls.origin.kind === "statement" ? baseNames[at] : show(base);
  };
  const [first, second] = candidates.map(
    ({ base }, at) =>
      `\`${metaclassNames[at]}\` (metaclass of ${base ? `base class \`${nameOf(base, at)}\`` : `\`${derived}\``})`,
  );
  cx.report(
    "conflicting-metaclass",
    range,
    `The metaclass of a derived class (\`${derived}\`) must be a subclass of the metaclasses of all its bases, but ${first} and ${second} have no subclass relationship`,
  );
}

function layoutCause({ cls: { name }, reason }: DisjointBase): string {
  const cause =
    reason === "slots"
      ? `\`${name}\` defines non-empty \`__slots__\``
      : `of the way \`${name}\` is implemented in a C extension`;
  return `\`${name}\` instances have a distinct memory layout because ${cause}`;
}

export function checkInstanceLayout(
  cx: Reporter,
  cls: ClassLiteral,
  range: TextRange,
  bases: readonly WrittenBase[],
): void {
  if (bases.length < 2) return;
  const layouts = bases.flatMap((written) => {
    const base = baseClassOf(cls, written);
    const layout = base && !isFinalClass(base) && disjointBaseOf(base);
    return layout ? [{ node: written.node, base, layout }] : [];
  });
  // Of two layouts where one extends the other, only the larger one counts.
  const rivals = layouts.filter(
    ({ layout }, at) =>
      !layouts.some((other, otherAt) =>
        other.layout.cls === layout.cls ? otherAt < at : isSubclassOf(other.layout.cls, layout.cls),
      ),
  );
  if (rivals.length < 2 || areRelated(rivals[0].layout.cls, rivals[1].layout.cls)) return;
  const names = rivals.map(({ base }) => `\`${base.name}\``);
  const note = cx
    .report(
      "instance-layout-conflict",
      range,
      "Class will raise `TypeError` at runtime due to incompatible bases",
    )
    .label(
      `Bases ${names.slice(0, -1).join(", ")} and ${names.at(-1)} cannot be combined in multiple inheritance`,
    )
    .sub(
      "info",
      "Two classes cannot coexist in a class's MRO if their instances have incompatible memory layouts",
    );
  if (rivals[0].node === rivals[1].node) return;
  for (const { node, base, layout } of rivals) {
    if (base !== layout.cls) {
      note.secondary(
        cx.span(node),
        `\`${base.name}\` instances have a distinct memory layout because \`${base.name}\` inherits from \`${layout.cls.name}\``,
      );
    }
    note.secondary(cx.span(node), layoutCause(layout));
  }
}

/** Reports a class that gives `total_ordering` nothing to work from. */
export function checkOrderingRoot(
  cx: Reporter,
  cls: ClassType,
  range: TextRange,
  headline: string,
): Diagnostic | undefined {
  if (orderingRootOf(cls)) return undefined;
  return cx
    .report("invalid-total-ordering", range, headline)
    .label(
      `\`${originOf(cls).name}\` does not define \`__lt__\`, \`__le__\`, \`__gt__\`, or \`__ge__\``,
    );
}
