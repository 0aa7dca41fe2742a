import { semanticIndex } from "../../binding/index.js";
import { classMemberOf, descriptorGet, genericContextOf } from "../../members/index.js";
import type * as ast from "../../syntax/ast.js";
import { isClassType, originOf } from "../../types/classes.js";
import { show } from "../../types/display.js";
import { indexOfVariable } from "../../types/generics.js";
import type { Reporter } from "../../types/inference-context.js";
import { Qualifier } from "../../types/lookup.js";
import { collectTypeVars } from "../../types/mapper.js";
import type { Type } from "../../types/model.js";

/**
 * `Box[int]` and `Box[str]` are one object at run time, so `item: T` has no meaning on the class.
 * Returns whether it reported such an access.
 */
export function checkErasedAttribute(cx: Reporter, expr: ast.Attribute, receiver: Type): boolean {
  const context = isClassType(receiver) ? genericContextOf(originOf(receiver)) : undefined;
  if (!context || !isClassType(receiver)) return false;
  const name = expr.attr.text;
  const { type, definition, qualifiers } = classMemberOf(originOf(receiver), name);
  if (!type || qualifiers & Qualifier.ClassVar) return false;
  if (definition?.kind !== "annotated-assignment" || definition.statement.value) return false;
  // Only an assignment in a method shows that the declaration is meant for instances.
  if (!semanticIndex(definition.file).attributeAssignments(definition.scope).has(name))
    return false;
  const isGeneric = collectTypeVars(type).some(
    (variable) => indexOfVariable(context, variable) >= 0,
  );
  if (!isGeneric || descriptorGet(type, undefined, receiver)) return false;
  cx.report(
    "invalid-attribute-access",
    expr,
    `Cannot access generic instance attribute \`${name}\` through the class object \`${show(receiver)}\``,
  ).info(
    "Type arguments are erased at runtime, so all specializations of a class share its attributes",
  );
  return true;
}
