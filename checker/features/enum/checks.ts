import { type Definition, targetRange } from "../../binding/definition.js";
import { argument, callType } from "../../calls/index.js";
import { isAssignableTo } from "../../relations/index.js";
import { show, showTogether } from "../../types/display.js";
import { instanceOf } from "../../types/classes.js";
import type { Reporter } from "../../types/inference-context.js";
import { knownClassOfInstance } from "../../types/known-classes.js";
import { Qualifier } from "../../types/lookup.js";
import { subclassOf } from "../../types/meta.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { exactTupleOf } from "../../types/tuples.js";
import { declaredValueType, isEnumClass, userHook } from "./hooks.js";
import { assignedMembers } from "./metadata.js";
import { isAuto } from "./values.js";

export function checkEnumClass(reporter: Reporter, cls: ClassLiteral): void {
  if (cls.origin.kind !== "statement" || !isEnumClass(cls)) return;
  const { body, node } = cls.origin;
  if (semantics.genericContextOf(cls))
    reporter.report("invalid-generic-enum", node, `Enum class \`${cls.name}\` cannot be generic`);
  for (const [name, value] of assignedMembers(body)) {
    const definition =
      semantics.bindingAtEnd(body, name).definition ?? body.places.get(name)!.definitions[0];
    checkAnnotation(reporter, name, definition);
    if (!isAuto(value) && knownClassOfInstance(value) !== "EllipsisType")
      checkValue(reporter, cls, name, definition, value);
  }
}

function checkAnnotation(reporter: Reporter, name: string, definition: Definition): void {
  if (definition.kind !== "annotated-assignment") return;
  const { annotation } = definition.statement;
  const isBareFinal =
    annotation.kind !== "Subscript" &&
    (semantics.declaredType(definition)?.qualifiers ?? 0) & Qualifier.Final;
  if (isBareFinal) return;
  reporter
    .report(
      "invalid-enum-member-annotation",
      annotation,
      `Type annotation on enum member \`${name}\` is not allowed`,
    )
    .info("See: https://typing.python.org/en/latest/spec/enums.html#enum-members");
}

/** A value goes to the user's `__new__` and `__init__` if there are any, and else to `_value_`. */
function checkValue(
  reporter: Reporter,
  cls: ClassLiteral,
  name: string,
  definition: Definition,
  value: Type,
): void {
  const range = targetRange(definition);
  const shape = exactTupleOf(value);
  const hooks = [
    { hookName: "__new__", hook: userHook(cls, "__new__"), receiver: subclassOf(instanceOf(cls)) },
    { hookName: "__init__", hook: userHook(cls, "__init__"), receiver: instanceOf(cls) },
  ];
  for (const { hookName, hook, receiver } of hooks) {
    if (
      hook?.kind !== "function" ||
      shape?.variable ||
      !callType(
        hook,
        [receiver, ...(shape?.prefix ?? [value])].map((type) => argument(type)),
      ).error
    )
      continue;
    reporter
      .report(
        "invalid-assignment",
        range,
        `Enum member \`${name}\` is incompatible with \`${hookName}\``,
      )
      .info(`Expected compatible arguments for \`${show(hook)}\``);
  }
  const declared = hooks.some(({ hook }) => hook) ? undefined : declaredValueType(cls, "user");
  if (!declared || isAssignableTo(value, declared)) return;
  const [expected, actual] = showTogether([declared, value]);
  reporter
    .report(
      "invalid-assignment",
      range,
      `Enum member \`${name}\` value is not assignable to expected type`,
    )
    .info(`Expected \`${expected}\`, got \`${actual}\``);
}
