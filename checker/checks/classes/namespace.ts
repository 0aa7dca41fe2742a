import { type Definition, isBinding, targetRange } from "../../binding/definition.js";
import { reportUnassignableAttribute } from "../../infer/attributes/index.js";
import { isDefinitionReachable } from "../../infer/flow/index.js";
import type { Inference } from "../../infer/context.js";
import { bindingType, declaredType } from "../../infer/regions.js";
import {
  customMetaclassOf,
  descriptorGet,
  hasValueInBody,
  slotsOf,
  storedByMetaclass,
} from "../../members/index.js";
import { isAssignableTo } from "../../relations/index.js";
import { Qualifier } from "../../types/lookup.js";
import type { ClassLiteral, ClassStatement } from "../../types/model.js";

function givesValue(definition: Definition): boolean {
  if (definition.kind === "annotated-assignment") {
    const { value } = definition.statement;
    return (
      value !== undefined && !(definition.file.source.isStub && value.kind === "EllipsisLiteral")
    );
  }
  // The name of a caught exception is deleted again.
  return isBinding(definition) && definition.kind !== "except-handler";
}

/** A slot's descriptor needs the name in the class's namespace for itself. */
export function checkSlotConflicts(
  cx: Inference,
  cls: ClassLiteral,
  { body }: ClassStatement,
): void {
  if (!body.places.get("__slots__")?.isBound) return;
  for (const name of slotsOf(cls)?.names ?? []) {
    if (name === "__dict__" || name === "__weakref__" || !hasValueInBody(body, name)) continue;
    const conflict = body.places
      .get(name)
      ?.definitions.findLast(
        (each) =>
          givesValue(each) &&
          isDefinitionReachable(each) &&
          !cx.index.isInTypeCheckingBlock(each.node),
      );
    if (conflict)
      cx.report(
        "invalid-assignment",
        targetRange(conflict),
        `Class variable \`${name}\` conflicts with an instance slot`,
      );
  }
}

/** The class body and the metaclass both fill the namespace, so each must respect the other's declarations. */
export function checkMetaclassAttributes(
  cx: Inference,
  cls: ClassLiteral,
  { body }: ClassStatement,
): void {
  if (!customMetaclassOf(cls)) return;
  for (const { name, definitions } of body.places.symbols()) {
    const stored = definitions.length > 0 ? storedByMetaclass(cls, name) : undefined;
    if (!stored?.type) continue;
    const isAssigned =
      (stored.qualifiers & Qualifier.ImplicitAttribute) !== 0 && hasValue(stored.definition);
    for (const definition of definitions.filter(isDefinitionReachable)) {
      const declared =
        definition.kind === "annotated-assignment" ? declaredType(definition)?.type : undefined;
      const bound = stored.declared && givesValue(definition) ? bindingType(definition) : undefined;
      const value = bound && (descriptorGet(bound, undefined, cls) ?? bound);
      if (value && !isAssignableTo(value, stored.type))
        reportUnassignableAttribute(cx, targetRange(definition), name, value, stored.type);
      else if (declared && isAssigned && !isAssignableTo(stored.type, declared))
        reportUnassignableAttribute(cx, targetRange(definition), name, stored.type, declared);
    }
  }
}

function hasValue(definition: Definition | undefined): boolean {
  return !definition || isBinding(definition);
}
