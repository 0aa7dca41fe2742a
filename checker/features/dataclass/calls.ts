import type { AnnotatedAssignmentDefinition } from "../../binding/definition.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { signaturesOf } from "../../types/callables.js";
import {
  classOfDefinition,
  genericAlias,
  isClassType,
  originOf,
  withAppliedDataclass,
} from "../../types/classes.js";
import type { DataclassParams, TransformParams } from "../../types/decorator-data.js";
import { showTogether } from "../../types/display.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { isNone, knownClassOfInstance } from "../../types/known-classes.js";
import { asKnownObject, knownObject } from "../../types/known-objects.js";
import type { ClassType, Type } from "../../types/model.js";
import { promote } from "../../types/promote.js";
import { semantics } from "../../types/semantics.js";
import { exactTupleOf } from "../../types/tuples.js";
import { keywordNamed } from "../call-arguments.js";
import { typedDictsIn } from "../typed-dict/index.js";
import { conflictingKindOf } from "./checks.js";
import {
  dataclassParamsOf,
  isStandardDataclass,
  paramsOfDecorator,
  withOptions,
} from "./params.js";
import { converterOf, isFieldSpecifier } from "./specifier.js";

/** The options that `dataclass` gained after 3.9, with their versions. */
const OPTION_VERSIONS = new Map([
  ["match_args", 310],
  ["kw_only", 310],
  ["slots", 310],
  ["weakref_slot", 311],
]);

/** The keyword's argument, also where it comes from a `**{...}` display or a name bound to one. */
function keywordType(cx: InferenceContext, call: ast.Call, name: string): Type | undefined {
  const keyword = keywordNamed(call.arguments, name);
  if (keyword) return cx.typeOf(keyword.value);
  for (const { name: given, value } of call.arguments.keywords) {
    if (given || value.kind !== "Name") continue;
    const entry = cx.scope.places.get(`${value.name}[${JSON.stringify(name)}]`)?.definitions.at(-1);
    if (entry?.kind === "dict-key" && entry.node.kind === "BooleanLiteral")
      return cx.attempt(entry.node, undefined).type;
  }
  return undefined;
}

function readTransform(cx: InferenceContext, call: ast.Call): TransformParams {
  const flag = (name: string, fallback: boolean): boolean => {
    const type = keywordType(cx, call, name);
    return type?.kind === "bool-literal" ? type.value : fallback;
  };
  const specifiers =
    keywordNamed(call.arguments, "field_specifiers") ??
    keywordNamed(call.arguments, "field_descriptors");
  let fieldSpecifiers: readonly Type[] = [];
  if (specifiers?.value.kind === "Tuple")
    fieldSpecifiers = specifiers.value.elements.map((element) => cx.typeOf(element));
  else if (specifiers) fieldSpecifiers = exactTupleOf(cx.typeOf(specifiers.value))?.prefix ?? [];
  return {
    eqDefault: flag("eq_default", true),
    orderDefault: flag("order_default", false),
    kwOnlyDefault: flag("kw_only_default", false),
    frozenDefault: flag("frozen_default", false),
    fieldSpecifiers,
  };
}

function checkOptions(cx: InferenceContext, call: ast.Call, params: DataclassParams): void {
  // The stub describes no version that lacks the options of 3.10.
  const isTooNew = ({ name }: ast.Keyword): boolean =>
    cx.file.pythonVersion < (OPTION_VERSIONS.get(name?.text ?? "") ?? 0);
  if (call.arguments.keywords.some(isTooNew))
    cx.report(
      "no-matching-overload",
      call,
      "No overload of function `dataclass` matches arguments",
    );
  if (params.order && !params.eq)
    cx.report("invalid-dataclass", call, "`order=True` requires `eq=True`");
  const slots = keywordType(cx, call, "slots");
  if (params.weakrefSlot && !params.slots && (!slots || slots.kind === "bool-literal")) {
    cx.report("invalid-dataclass", call, "`weakref_slot=True` requires `slots=True`");
  }
}

function applyTo(
  cx: InferenceContext,
  call: ast.Call,
  cls: ClassType,
  params: DataclassParams,
): Type {
  const conflict = conflictingKindOf(originOf(cls));
  if (conflict) {
    cx.report(
      "invalid-dataclass",
      call,
      `Cannot use \`dataclass()\` on ${conflict.inCall} class`,
    ).info(conflict.reason);
    return cls;
  }
  const applied = withAppliedDataclass(originOf(cls), params);
  return cls.kind === "class" ? applied : genericAlias(applied, cls.specialization);
}

/** The type of a call that concerns dataclasses, from what its signature returns. */
export function refineDataclassCall(
  cx: InferenceContext,
  call: ast.Call,
  callee: Type,
  returned: Type,
): Type {
  if (
    callee.kind === "function" &&
    (callee.known === "typing.dataclass_transform" || callee.name === "__dataclass_transform__")
  ) {
    return knownObject({ form: "dataclass-transformer", params: readTransform(cx, call) });
  }
  const base = paramsOfDecorator(callee);
  if (!base) return refineSpecifierCall(cx, call, callee, returned);
  const isStandard = isStandardDataclass(callee);
  const params = withOptions(base, (name) =>
    isStandard && cx.file.pythonVersion < (OPTION_VERSIONS.get(name) ?? 0)
      ? undefined
      : keywordType(cx, call, name),
  );
  if (isStandard && returned !== UNKNOWN) checkOptions(cx, call, params);
  const first = call.arguments.args[0] && cx.typeOf(call.arguments.args[0]);
  if (first && isClassType(first)) return applyTo(cx, call, first, params);
  const isFactoryCall =
    !asKnownObject(callee, "dataclass-decorator") &&
    (!first || isNone(first) || (!isStandard && returned.kind !== "subclass-of"));
  return isFactoryCall ? knownObject({ form: "dataclass-decorator", params }) : returned;
}

/** A field specifier stands for the field's value, whatever object it really returns. */
function refineSpecifierCall(
  cx: InferenceContext,
  call: ast.Call,
  callee: Type,
  returned: Type,
): Type {
  const { scope, definition } = cx;
  if (scope.kind !== "class" || definition?.kind !== "annotated-assignment") return returned;
  const params = dataclassParamsOf(classOfDefinition(scope.definition!));
  if (!params || !isFieldSpecifier(params, callee)) return returned;
  if (definition.statement.value !== call) return promote(returned);
  const isValueChecked =
    callee.kind === "function" &&
    (["default", "default_factory", "factory", "converter"].some((name) =>
      keywordNamed(call.arguments, name),
    ) ||
      (call.arguments.args.length > 0 &&
        signaturesOf(callee)[0].parameters[0]?.name === "default"));
  if (!isValueChecked) return returned.kind === "dynamic" ? returned : UNKNOWN;
  return checkFieldValue(cx, call, definition, returned);
}

/** What the field holds, after any converter. A value that does not fit is reported, and unknown. */
function checkFieldValue(
  cx: InferenceContext,
  call: ast.Call,
  definition: AnnotatedAssignmentDefinition,
  returned: Type,
): Type {
  const declared = semantics.declaredType(definition)?.type;
  const [converter, given] = ["converter", "default"].map((name) => keywordType(cx, call, name));
  const value = (converter && converterOf(converter)?.output) ?? returned;
  if (!declared || isAssignableTo(value, declared)) return value;
  // `default_factory=dict` is the usual way to make a TypedDict.
  if (!given && knownClassOfInstance(value) === "dict" && typedDictsIn(declared).length > 0)
    return UNKNOWN;
  const [valueText, declaredText] = showTogether([value, declared]);
  const field = `dataclasses.Field[${valueText}]`;
  const headline = `Object of type \`${field}\` is not assignable to \`${declaredText}\``;
  cx.report("invalid-assignment", call, headline)
    .concise(headline)
    .label(`Incompatible value of type \`${field}\``)
    .secondary(cx.span(definition.statement.annotation), "Declared type");
  return UNKNOWN;
}
