import { fullRange, targetRange } from "../../binding/definition.js";
import { argument, callType } from "../../calls/index.js";
import { spanOf } from "../../diagnostics/diagnostic.js";
import { classDecoratorsOf, explicitBasesOf, memberOf, mroOf } from "../../members/index.js";
import type * as ast from "../../syntax/ast.js";
import { identitySpecialized, instanceOf, isClassType, originOf } from "../../types/classes.js";
import type { DataclassParams } from "../../types/decorator-data.js";
import type { Reporter } from "../../types/inference-context.js";
import type { ClassLiteral, ClassStatement } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { classHeaderSpan, classNameRange } from "../../types/spans.js";
import { isEnumClass } from "../enum/index.js";
import { namedTupleAncestorOf } from "../named-tuple/index.js";
import { upcalls } from "../upcalls.js";
import { allFieldsOf, type DataclassField, ownFieldsOf } from "./fields.js";
import { ORDER_METHODS } from "./members.js";
import { dataclassInfoOf, dataclassParamsOf, paramsOfDecorator } from "./params.js";

/** A kind of class that cannot also be a dataclass, in the words that messages use for it. */
export function conflictingKindOf(
  cls: ClassLiteral,
): { asSubject: string; inCall: string; reason: string } | undefined {
  const raises = "An exception will be raised when instantiating the class at runtime";
  if (namedTupleAncestorOf(cls))
    return { asSubject: "`NamedTuple`", inCall: "a `NamedTuple`", reason: raises };
  if (isEnumClass(cls))
    return {
      asSubject: "Enum",
      inCall: "an enum",
      reason: "Applying `@dataclass` to an enum is not supported at runtime",
    };
  switch (semantics.classCategory(cls)) {
    case "typed-dict":
      return {
        asSubject: "`TypedDict`",
        inCall: "a `TypedDict`",
        reason: "An exception will often be raised when instantiating the class at runtime",
      };
    case "protocol":
      return {
        asSubject: "Protocol",
        inCall: "a protocol",
        reason: "Protocols define abstract interfaces and cannot be instantiated",
      };
    default:
      return undefined;
  }
}

function dataclassDecoratorOf(cls: ClassLiteral): ast.Decorator | undefined {
  if (cls.origin.kind !== "statement") return undefined;
  return cls.origin.node.decorators[classDecoratorsOf(cls).findIndex(paramsOfDecorator)];
}

/** Checks a dataclass, or a class that inherits from one. */
export function checkDataclass(cx: Reporter, cls: ClassLiteral, origin: ClassStatement): void {
  checkOrderedBase(cx, cls, origin);
  const params = dataclassParamsOf(cls);
  if (!params) return;
  const conflict = dataclassDecoratorOf(cls) && conflictingKindOf(cls);
  if (conflict) {
    cx.report(
      "invalid-dataclass",
      classHeaderSpan(cls),
      `${conflict.asSubject} class \`${cls.name}\` cannot be decorated with \`@dataclass\``,
    ).info(conflict.reason);
    return;
  }
  if (
    params.slots &&
    semantics.bindingAtEnd(origin.body, "__slots__").type &&
    !cls.file.source.isStub
  ) {
    cx.report(
      "invalid-dataclass",
      classHeaderSpan(cls),
      `Dataclass \`${cls.name}\` cannot combine \`slots=True\` with manually assigned \`__slots__\``,
    );
  }
  const markers = ownFieldsOf(cls).filter(({ role }) => role === "marker");
  if (markers.length > 1) {
    cx.report(
      "duplicate-kw-only",
      origin.node.name,
      "Dataclass has more than one field annotated with `KW_ONLY`",
    ).info(`\`KW_ONLY\` fields: ${markers.map(({ name }) => `\`${name}\``).join(", ")}`);
  }
  if (params.init) checkFieldOrder(cx, cls);
  checkGeneratedMethods(cx, cls, origin, params);
  checkFrozenBases(cx, cls, origin, params);
  checkPostInit(cx, cls, origin);
}

/** Each required positional field that follows one with a default, and the last such default. */
function misplacedFields(cls: ClassLiteral): [DataclassField, DataclassField][] {
  const misplaced: [DataclassField, DataclassField][] = [];
  let withDefault: DataclassField | undefined;
  for (const field of allFieldsOf(cls)) {
    if (!field.init || field.kwOnly) continue;
    if (field.defaultType) withDefault = field;
    else if (withDefault) misplaced.push([field, withDefault]);
  }
  return misplaced;
}

function checkFieldOrder(cx: Reporter, cls: ClassLiteral): void {
  for (const [field, withDefault] of misplacedFields(cls)) {
    const isInherited = mroOf(cls)
      .slice(1)
      .filter(isClassType)
      .some(
        (base) =>
          dataclassParamsOf(base)?.init &&
          misplacedFields(originOf(base)).some(
            ([other, earlier]) =>
              other.source === field.source && earlier.source === withDefault.source,
          ),
      );
    if (isInherited) continue;
    const range = field.owner === cls ? fullRange(field.source.first) : classHeaderSpan(cls);
    cx.report(
      "dataclass-field-order",
      range,
      `Required field \`${field.name}\` cannot be defined after fields with default values`,
    );
  }
}

function checkGeneratedMethods(
  cx: Reporter,
  cls: ClassLiteral,
  { body }: ClassStatement,
  params: DataclassParams,
): void {
  const refuse = (names: readonly string[], where: string): void => {
    for (const name of names) {
      for (const definition of upcalls.reachableDefinitions(body, name)) {
        if (definition.kind !== "function") continue;
        cx.report(
          "invalid-dataclass-override",
          definition.node,
          `Cannot overwrite attribute \`${name}\` in ${where}`,
        ).info(name);
      }
    }
  };
  if (params.frozen) refuse(["__setattr__", "__delattr__"], `frozen dataclass \`${cls.name}\``);
  if (params.order) refuse(ORDER_METHODS, `dataclass \`${cls.name}\` with \`order=True\``);
}

function checkFrozenBases(
  cx: Reporter,
  cls: ClassLiteral,
  { node }: ClassStatement,
  { frozen }: DataclassParams,
): void {
  if (dataclassInfoOf(cls)!.isRoot) return;
  explicitBasesOf(cls).forEach((type, at) => {
    const info = isClassType(type) ? dataclassInfoOf(originOf(type)) : undefined;
    if (!isClassType(type) || !info || info.isRoot || info.params.frozen === frozen) return;
    const base = originOf(type);
    const [own, other] = frozen ? ["Frozen", "non-frozen"] : ["Non-frozen", "frozen"];
    const diagnostic = cx
      .report(
        "invalid-frozen-dataclass-subclass",
        classHeaderSpan(cls),
        `${own} dataclass cannot inherit from ${other} dataclass`,
      )
      .concise(
        `${own} dataclass \`${cls.name}\` cannot inherit from ${other} dataclass \`${base.name}\``,
      )
      .label(
        `Subclass \`${cls.name}\` is ${frozen ? "" : "not "}frozen but base class \`${base.name}\` is${frozen ? " not" : ""}`,
      )
      .secondary(cx.span(node.arguments?.args[at] ?? node.name))
      .info("This causes the class creation to fail");
    const decorator = dataclassDecoratorOf(cls);
    if (decorator) diagnostic.secondary(cx.span(decorator), `\`${cls.name}\` dataclass parameters`);
    const note = diagnostic
      .sub("info", "Base class definition")
      .primary(classHeaderSpan(base), `\`${base.name}\` definition`);
    const baseDecorator = dataclassDecoratorOf(base);
    if (baseDecorator)
      note.secondary(
        spanOf(base.file.source, baseDecorator),
        `\`${base.name}\` dataclass parameters`,
      );
  });
}

function checkPostInit(cx: Reporter, cls: ClassLiteral, { body }: ClassStatement): void {
  const definition = upcalls.reachableDefinitions(body, "__post_init__").at(-1);
  const hook = definition && memberOf(instanceOf(identitySpecialized(cls)), "__post_init__").type;
  if (!hook) return;
  const args = allFieldsOf(cls).flatMap(({ role, type }) =>
    role === "init-only" ? [argument(type)] : [],
  );
  if (!callType(hook, args).error) return;
  cx.report(
    "invalid-dataclass",
    targetRange(definition),
    `Invalid \`__post_init__\` signature for dataclass \`${cls.name}\``,
  ).info("`__post_init__` methods must accept all `InitVar` fields as positional-only parameters");
}

/** Generated comparisons raise unless both operands have exactly one class. */
function checkOrderedBase(cx: Reporter, cls: ClassLiteral, { node, body }: ClassStatement): void {
  if (!node.arguments || ORDER_METHODS.every((name) => body.places.get(name)?.isBound)) return;
  // A transformer makes comparisons of its own kind, of which nothing is known.
  if (dataclassParamsOf(cls)?.order && !dataclassDecoratorOf(cls)) return;
  const bases = explicitBasesOf(cls);
  for (const [at, base] of bases.entries()) {
    const ordered =
      isClassType(base) &&
      mroOf(base)
        .filter(isClassType)
        .find((each) => dataclassParamsOf(each)?.order && !dataclassInfoOf(originOf(each))!.isRoot);
    if (!ordered) continue;
    cx.report(
      "subclass-of-dataclass-with-order",
      node.arguments.args[at] ?? classNameRange(cls),
      `Class \`${cls.name}\` inherits from dataclass \`${originOf(ordered).name}\` which has \`order=True\``,
    ).info(
      "Comparison of instances of the child class with instances of the parent class will raise `TypeError` at runtime",
    );
    return;
  }
}
