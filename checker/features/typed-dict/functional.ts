import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { dynamicClass } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { intersection } from "../../types/intersection.js";
import { knownInstance, objectType } from "../../types/known-classes.js";
import { TRUE } from "../../types/literals.js";
import { type Annotation, Qualifier } from "../../types/lookup.js";
import { subclassOf } from "../../types/meta.js";
import type { ClassLiteral, DynamicMember, Type } from "../../types/model.js";
import { specialForm } from "../../types/special-forms.js";
import {
  checkPositionalCount,
  inferArguments,
  keywordNamed,
  reportUnknownKeyword,
  reportWrongArgument,
  unpackedArguments,
} from "../call-arguments.js";
import { assignmentOfCall, checkTypeName } from "../type-name.js";
import { checkOptionVersion } from "./backport.js";

const OPTIONS = ["total", "closed", "extra_items"];
const NOT_FOR_EXTRA_ITEMS = [
  [Qualifier.Required, "typing.Required"],
  [Qualifier.NotRequired, "typing.NotRequired"],
  [Qualifier.ClassVar, "typing.ClassVar"],
  [Qualifier.Final, "typing.Final"],
  [Qualifier.InitVar, "dataclasses.InitVar"],
] as const;

export function inferExtraItems(cx: InferenceContext, node: ast.Expr): Annotation {
  const annotation = cx.inferAnnotation(node);
  for (const [bit, name] of NOT_FOR_EXTRA_ITEMS) {
    if (!(annotation.qualifiers & bit)) continue;
    cx.report(
      "invalid-type-form",
      node,
      `Type qualifier \`${name}\` is not valid in a TypedDict \`extra_items\` argument`,
    ).info("`ReadOnly` is the only permitted type qualifier here");
  }
  return annotation;
}

function unknownTypedDictClass(): Type {
  return intersection([
    subclassOf(knownInstance("Mapping", [knownInstance("str"), objectType()])),
    UNKNOWN,
  ]);
}

/** `TypedDict("Movie", {"title": str})`. When it is assigned to a name, its types are deferred. */
export function inferFunctionalTypedDict(cx: InferenceContext, call: ast.Call): Type {
  const { args, keywords } = call.arguments;
  for (const keyword of keywords) {
    if (keyword.name && !OPTIONS.includes(keyword.name.text))
      reportUnknownKeyword(cx, keyword, "TypedDict");
  }
  if (!checkShape(cx, call)) {
    inferArguments(cx, call.arguments);
    return unknownTypedDictClass();
  }
  const [nameNode, fields, ...surplus] = args;
  for (const node of surplus) cx.infer(node);
  const nameType = cx.infer(nameNode);
  if (isAssignableTo(nameType, knownInstance("str")))
    checkTypeName(cx, call, "TypedDict", nameNode, nameType);
  else
    reportWrongArgument(
      cx,
      nameNode,
      "TypedDict",
      { name: "typename", expected: "`str`" },
      nameType,
    );
  checkFieldKeys(cx, fields);

  const definition = assignmentOfCall(cx, call);
  const { members, options } = definition
    ? { members: undefined, options: new Map() }
    : inferTypedDictTypes(cx, call);
  const cls = dynamicClass(nameType.kind === "str-literal" ? nameType.value : "<unknown>", {
    kind: "typed-dict",
    node: call,
    scope: cx.scope,
    definition,
    bases: [specialForm("TypedDict")],
    members,
    open: false,
    options,
  });
  checkOptions(cx, call, cls);
  if (definition) cx.defer(definition);
  return cls;
}

function checkShape(cx: InferenceContext, call: ast.Call): boolean {
  const unpacked = unpackedArguments(call.arguments);
  const { length } = call.arguments.args;
  if (unpacked) {
    const [first, ...others] = unpacked.nodes;
    const diagnostic = cx.report(
      "invalid-argument-type",
      first,
      `${unpacked.description} are not supported in \`TypedDict()\` calls`,
    );
    for (const node of others) diagnostic.secondary(cx.span(node));
  } else if (length < 2) {
    const missing =
      length === 0
        ? "arguments provided for required parameters `typename` and"
        : "argument provided for required parameter";
    cx.report("missing-argument", call, `No ${missing} \`fields\` of function \`TypedDict\``);
  } else checkPositionalCount(cx, call.arguments, 2, "TypedDict");
  return !unpacked && length >= 2;
}

function checkFieldKeys(cx: InferenceContext, fields: ast.Expr): void {
  if (fields.kind !== "Dict") {
    cx.infer(fields);
    cx.report(
      "invalid-argument-type",
      fields,
      "Expected a dict literal for parameter `fields` of `TypedDict()`",
    );
    return;
  }
  for (const { key, value } of fields.items) {
    const type = cx.infer(key ?? value);
    if (!key) {
      cx.report(
        "invalid-argument-type",
        value,
        "Keyword splats are not allowed in the `fields` parameter to `TypedDict()`",
      );
    } else if (type.kind !== "str-literal") {
      cx.report(
        "invalid-argument-type",
        key,
        "Expected a string-literal key in the `fields` dict of `TypedDict()`",
      ).label(`Found \`${show(type)}\``);
    }
  }
}

function checkOptions(cx: InferenceContext, call: ast.Call, cls: ClassLiteral): void {
  for (const keyword of call.arguments.keywords) {
    const name = keyword.name!.text;
    if (name === "closed" || name === "extra_items") checkOptionVersion(cx, cls, keyword);
    if (name === "extra_items") {
      if (!keywordNamed(call.arguments, "closed")) continue;
      cx.report(
        "invalid-argument-type",
        keyword,
        "`closed` and `extra_items` cannot both be specified",
      );
      continue;
    }
    const type = cx.infer(keyword.value);
    if (!OPTIONS.includes(name) || keyword.value.kind === "BooleanLiteral") continue;
    cx.report(
      "invalid-argument-type",
      keyword.value,
      `Invalid argument to parameter \`${name}\` of \`TypedDict()\``,
    ).label(`Expected either \`True\` or \`False\`, got object of type \`${show(type)}\``);
  }
}

/** The annotations among the call's arguments. */
export function inferTypedDictTypes(
  cx: InferenceContext,
  call: ast.Call,
): { members: Map<string, DynamicMember>; options: Map<string, Type> } {
  const fields = call.arguments.args[1];
  const members = new Map<string, DynamicMember>();
  let areKeysKnown = true;
  for (const { key, value } of fields?.kind === "Dict" ? fields.items : []) {
    const name = key && cx.recorded(key);
    const annotation = key && cx.inferAnnotation(value);
    if (annotation && name?.kind === "str-literal") members.set(name.value, annotation);
    else areKeysKnown = false;
  }
  const options = new Map<string, Type>();
  const extraItems = keywordNamed(call.arguments, "extra_items");
  if (extraItems) {
    const { type, qualifiers } = inferExtraItems(cx, extraItems.value);
    options.set("extra_items", type);
    if (qualifiers & Qualifier.ReadOnly) options.set("read_only", TRUE);
  }
  return { members: areKeysKnown ? members : new Map(), options };
}
