import { checkOrderingRoot } from "../../infer/classes/index.js";
import type { Inference } from "../../infer/context.js";
import { classCategory, knownDecoratorPosition } from "../../members/index.js";
import type { ClassLiteral, ClassStatement } from "../../types/model.js";
import { checkBases } from "./bases.js";
import { checkInitSubclass, checkMetaclass } from "./creation.js";
import { checkMetaclassAttributes, checkSlotConflicts } from "./namespace.js";

function checkDecorators(cx: Inference, cls: ClassLiteral, { node }: ClassStatement): void {
  const ordering = node.decorators[knownDecoratorPosition(cls, "functools.total_ordering")];
  if (ordering) {
    checkOrderingRoot(
      cx,
      cls,
      ordering,
      "Class decorated with `@total_ordering` must define at least one ordering method",
    )
      ?.secondary(cx.span(node.name))
      .info("The decorator will raise `ValueError` at runtime");
  }
  const disjoint = node.decorators[knownDecoratorPosition(cls, "typing.disjoint_base")];
  if (!disjoint) return;
  const category = classCategory(cls);
  if (category === "protocol")
    cx.report(
      "invalid-protocol",
      disjoint,
      `\`@disjoint_base\` cannot be used with protocol class \`${cls.name}\``,
    );
  if (category === "typed-dict")
    cx.report(
      "invalid-typed-dict-header",
      disjoint,
      `\`@disjoint_base\` cannot be used with \`TypedDict\` class \`${cls.name}\``,
    );
}

/** Whether Python can create the class that a `class` statement describes. */
export function checkClass(cx: Inference, cls: ClassLiteral): void {
  const { origin } = cls;
  if (origin.kind !== "statement" || !checkBases(cx, cls, origin.node)) return;
  checkDecorators(cx, cls, origin);
  checkMetaclass(cx, cls, origin);
  checkInitSubclass(cx, cls, origin);
  checkSlotConflicts(cx, cls, origin);
  checkMetaclassAttributes(cx, cls, origin);
}
