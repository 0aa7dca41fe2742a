import { fullRange, isBinding, targetRange } from "../../binding/definition.js";
import { spanOf } from "../../diagnostics/diagnostic.js";
import { explicitBasesOf } from "../../members/index.js";
import type { Reporter } from "../../types/inference-context.js";
import { asKnownObject } from "../../types/known-objects.js";
import { Qualifier } from "../../types/lookup.js";
import type { ClassLiteral, ClassStatement } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { specialForm } from "../../types/special-forms.js";
import { type BodyField, bodyFieldsOf } from "../body-fields.js";
import { upcalls } from "../upcalls.js";
import { namedTupleAncestorOf, namedTupleFieldsOf } from "./fields.js";

const RESERVED = [
  "__new__",
  "__init__",
  "__slots__",
  "__getnewargs__",
  "_fields",
  "_field_defaults",
  "_field_types",
  "_make",
  "_replace",
  "_asdict",
  "_source",
];

/** Checks a named tuple, or a class that inherits from one. */
export function checkNamedTupleClass(
  cx: Reporter,
  cls: ClassLiteral,
  origin: ClassStatement,
): void {
  const ancestor = namedTupleAncestorOf(cls);
  if (!ancestor) return;
  if (ancestor !== cls) return checkFieldOverrides(cx, origin, ancestor);
  explicitBasesOf(cls).forEach((base, at) => {
    if (base === specialForm("NamedTuple") || asKnownObject(base, "generic")) return;
    cx.report(
      "invalid-named-tuple",
      origin.node.arguments?.args[at] ?? origin.node.name,
      `NamedTuple class \`${cls.name}\` cannot use multiple inheritance except with \`Generic[]\``,
    );
  });
  let withDefault: BodyField | undefined;
  for (const field of bodyFieldsOf(cls).values()) {
    if (!checkField(cx, field)) continue;
    if (field.value) withDefault = field;
    else if (withDefault) reportOrder(cx, field, withDefault);
  }
  for (const name of RESERVED) {
    for (const definition of upcalls.reachableDefinitions(origin.body, name)) {
      if (definition.kind === "annotated-assignment" || !isBinding(definition)) continue;
      cx.report(
        "invalid-named-tuple",
        targetRange(definition),
        `Cannot overwrite NamedTuple attribute \`${name}\``,
      ).info("This will cause the class creation to fail at runtime");
    }
  }
}

/** Returns whether it counts as a field, which a class variable does not. */
function checkField(cx: Reporter, { name, first }: BodyField): boolean {
  if (name.startsWith("_")) {
    cx.report(
      "invalid-named-tuple",
      fullRange(first),
      "NamedTuple field name cannot start with an underscore",
    )
      .label("Class definition will raise `TypeError` at runtime due to this field")
      .concise(`NamedTuple field \`${name}\` cannot start with an underscore`);
  }
  const qualifiers = semantics.declaredType(first)?.qualifiers ?? 0;
  for (const qualifier of ["ClassVar", "Final"] as const) {
    if (!(qualifiers & Qualifier[qualifier])) continue;
    cx.report(
      "invalid-named-tuple",
      fullRange(first),
      `Type qualifier \`${qualifier}\` is not allowed in a NamedTuple field`,
    ).concise(`Type qualifier \`${qualifier}\` is not allowed on NamedTuple field \`${name}\``);
  }
  return !(qualifiers & Qualifier.ClassVar);
}

function reportOrder(cx: Reporter, field: BodyField, earlier: BodyField): void {
  const range = fullRange(field.last);
  const earlierRange = fullRange(earlier.last);
  const diagnostic = cx
    .report(
      "invalid-named-tuple",
      range,
      "NamedTuple field without default value cannot follow field(s) with default value(s)",
    )
    .label(`Field \`${field.name}\` defined here without a default value`);
  if (earlierRange.end < range.start) {
    diagnostic.secondary(
      cx.span(earlierRange),
      `Earlier field \`${earlier.name}\` defined here with a default value`,
    );
  } else diagnostic.info(`Earlier field \`${earlier.name}\` was defined with a default value`);
}

/** The attribute would then disagree with indexing and `repr`. */
function checkFieldOverrides(cx: Reporter, { body }: ClassStatement, ancestor: ClassLiteral): void {
  for (const { name, definition } of namedTupleFieldsOf(ancestor) ?? []) {
    const [override] = upcalls.reachableDefinitions(body, name);
    if (!override) continue;
    const diagnostic = cx
      .report(
        "invalid-named-tuple-override",
        targetRange(override),
        `Cannot override NamedTuple field \`${name}\` inherited from \`${ancestor.name}\``,
      )
      .info("Subclass members are not allowed to reuse inherited NamedTuple field names");
    if (definition) {
      diagnostic.secondary(
        spanOf(definition.file.source, fullRange(definition)),
        `Inherited NamedTuple field \`${name}\` declared here`,
      );
    }
  }
}
