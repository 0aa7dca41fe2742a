import { classDecoratorsOf } from "../members/index.js";
import type { TextRange } from "../text/range.js";
import { Decorated, type Deprecation } from "../types/decorator-data.js";
import type { Reporter } from "../types/inference-context.js";
import { asKnownObject } from "../types/known-objects.js";
import type { ClassLiteral, Type } from "../types/model.js";

function deprecationOfClass(cls: ClassLiteral): Deprecation | undefined {
  if (cls.origin.kind !== "statement" || cls.origin.node.decorators.length === 0) return undefined;
  for (const decorator of classDecoratorsOf(cls)) {
    const deprecated = asKnownObject(decorator, "deprecated");
    if (deprecated) return deprecated.deprecation;
  }
  return undefined;
}

export function reportDeprecated(
  cx: Reporter,
  range: TextRange,
  subject: string,
  { message }: Deprecation,
): void {
  const diagnostic = cx.report("deprecated", range, `The ${subject} is deprecated`);
  if (message) diagnostic.label(message);
}

/** Reports a use of a function, method or class that is decorated with `@deprecated`. */
export function checkDeprecated(cx: Reporter, range: TextRange, type: Type): void {
  if (type.kind === "class") {
    const deprecation = deprecationOfClass(type);
    if (deprecation) reportDeprecated(cx, range, `class \`${type.name}\``, deprecation);
    return;
  }
  const fn = type.kind === "bound-method" ? type.fn : type;
  // A deprecated overload is reported only where a call selects it.
  if (fn.kind === "function" && fn.deprecation && !(fn.decorators & Decorated.Overload))
    reportDeprecated(cx, range, `function \`${fn.name}\``, fn.deprecation);
}
