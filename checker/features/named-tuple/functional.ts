import { iterate, truthinessOf } from "../../calls/operations/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { ANY, UNKNOWN } from "../../types/atoms.js";
import { dynamicClass } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { InferenceContext, Reporter } from "../../types/inference-context.js";
import { intersection } from "../../types/intersection.js";
import { knownInstance, noneType } from "../../types/known-classes.js";
import { subclassOf } from "../../types/meta.js";
import type { DynamicMember, Type } from "../../types/model.js";
import { specialForm } from "../../types/special-forms.js";
import { homogeneousTuple } from "../../types/tuples.js";
import { union } from "../../types/union.js";
import {
  checkPositionalCount,
  inferArguments,
  reportUnknownKeyword,
  reportWrongArgument,
  unpackedArguments,
} from "../call-arguments.js";
import { isIdentifier, isPythonKeyword } from "../identifiers.js";
import { assignmentOfCall, checkTypeName } from "../type-name.js";
import { displayElements } from "./fields.js";

type Maker = "NamedTuple" | "namedtuple";
type Members = ReadonlyMap<string, DynamicMember>;

function unknownNamedTupleClass(): Type {
  return intersection([
    subclassOf(homogeneousTuple(UNKNOWN)),
    subclassOf(knownInstance("NamedTupleLike")),
    UNKNOWN,
  ]);
}

function reportMissing(cx: Reporter, call: ast.Call, maker: Maker, names: readonly string[]): void {
  const list = names.map((name) => `\`${name}\``).join(" and ");
  cx.report(
    "missing-argument",
    call,
    `Missing required argument${names.length > 1 ? "s" : ""} ${list} to \`${maker}()\``,
  );
}

/** `fields` is `"deferred"` when the types are read later, and undefined when they cannot be known. */
function makeClass(
  cx: InferenceContext,
  call: ast.Call,
  maker: Maker,
  nameNode: ast.Expr,
  fields: Members | "deferred" | undefined,
): Type {
  const name = cx.typeOf(nameNode);
  if (!isAssignableTo(name, knownInstance("str"))) {
    reportWrongArgument(cx, nameNode, maker, { name: "typename", expected: "`str`" }, name);
  } else if (name.kind === "str-literal") checkTypeName(cx, call, maker, nameNode, name);
  return dynamicClass(name.kind === "str-literal" ? name.value : "<unknown>", {
    kind: "named-tuple",
    node: call,
    scope: cx.scope,
    definition: assignmentOfCall(cx, call),
    bases: [specialForm("NamedTuple")],
    members: fields === "deferred" ? undefined : (fields ?? new Map()),
    open: fields === undefined,
    options: new Map(),
  });
}

function nameFault(name: string): string | undefined {
  if (name.startsWith("_")) return "cannot start with an underscore";
  if (isPythonKeyword(name)) return "cannot be a Python keyword";
  return isIdentifier(name) ? undefined : "is not a valid identifier";
}

function checkFieldNames(
  cx: Reporter,
  node: ast.Expr,
  maker: Maker,
  names: readonly string[],
): void {
  names.forEach((name, at) => {
    const fault = nameFault(name);
    if (names.indexOf(name) < at) {
      cx.report(
        "invalid-named-tuple",
        node,
        `Duplicate field name \`${name}\` in \`${maker}()\``,
      ).label(`Field \`${name}\` already defined; will raise \`ValueError\` at runtime`);
    } else if (fault) {
      cx.report(
        "invalid-named-tuple",
        node,
        `Field name \`${name}\` in \`${maker}()\` ${fault}`,
      ).label("Will raise `ValueError` at runtime");
    }
  });
}

/** `NamedTuple("Point", [("x", int)])`. When it is assigned to a name, its types are deferred. */
export function inferTypingNamedTuple(cx: InferenceContext, call: ast.Call): Type {
  const { args, keywords } = call.arguments;
  const unpacked = unpackedArguments(call.arguments);
  if (unpacked || args.length < 2) {
    inferArguments(cx, call.arguments);
    if (unpacked)
      cx.report(
        "invalid-argument-type",
        call,
        `${unpacked.description} are not supported in \`NamedTuple()\` calls`,
      );
    else reportMissing(cx, call, "NamedTuple", ["typename", "fields"].slice(args.length));
    return unknownNamedTupleClass();
  }
  const [nameNode, fieldsNode] = args;
  for (const node of [...args, ...keywords.map(({ value }) => value)])
    if (node !== fieldsNode) cx.infer(node);
  for (const keyword of keywords) reportUnknownKeyword(cx, keyword, "NamedTuple");
  checkPositionalCount(cx, call.arguments, 2, "NamedTuple");
  const names = readFieldNames(cx, fieldsNode);
  if (!names) return makeClass(cx, call, "NamedTuple", nameNode, undefined);
  checkFieldNames(cx, fieldsNode, "NamedTuple", names);
  const definition = assignmentOfCall(cx, call);
  if (definition) cx.defer(definition);
  const fields = definition
    ? "deferred"
    : new Map(inferNamedTupleTypes(cx, call).map((type, at) => [names[at], { type }]));
  return makeClass(cx, call, "NamedTuple", nameNode, fields);
}

function readFieldNames(cx: InferenceContext, fieldsNode: ast.Expr): string[] | undefined {
  const pairs = displayElements(fieldsNode)?.map(displayElements);
  let fault: string | undefined;
  if (!pairs) fault = "`fields` must be a literal list or tuple";
  else if (pairs.includes(undefined))
    fault = "`fields` must be a sequence of literal lists or tuples";
  else if (pairs.some((pair) => pair!.length !== 2))
    fault = "Each element in `fields` must be a length-2 tuple or list";
  if (fault) {
    cx.infer(fieldsNode);
    cx.report(
      "invalid-named-tuple",
      fieldsNode,
      "Invalid argument to parameter `fields` of `NamedTuple()`",
    ).label(fault);
    return undefined;
  }
  const names: string[] = [];
  for (const pair of pairs!) {
    const name = cx.infer(pair![0]);
    if (name.kind !== "str-literal") {
      cx.report(
        "invalid-named-tuple",
        pair![0],
        "Invalid `NamedTuple` field name definition",
      ).label(`Expected a string literal for the field name, found \`${show(name)}\``);
      return undefined;
    }
    names.push(name.value);
  }
  return names;
}

export function inferNamedTupleTypes(cx: InferenceContext, call: ast.Call): Type[] {
  return displayElements(call.arguments.args[1])!.map((pair) =>
    cx.inferTypeExpression(displayElements(pair)![1]),
  );
}

/** The types of the elements, if their number is known. */
function elementTypesOf(cx: InferenceContext, node: ast.Expr): readonly Type[] | undefined {
  const elements = displayElements(node);
  if (!elements) {
    const { shape, report } = iterate(cx.typeOf(node));
    return report || shape.variable ? undefined : shape.prefix;
  }
  const parts = elements.map((element) =>
    element.kind === "Starred" ? elementTypesOf(cx, element.value) : [cx.typeOf(element)],
  );
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

function bindCollectionsArguments(cx: InferenceContext, call: ast.Call): Map<string, ast.Expr> {
  const text = knownInstance("str");
  const parameters = new Map<string, readonly [string, Type]>([
    ["typename", ["`str`", ANY]],
    [
      "field_names",
      ["`str` or an iterable of strings", union([text, knownInstance("Iterable", [text])])],
    ],
    ["rename", ["`bool`", knownInstance("bool")]],
    ["defaults", ["`Iterable[Any] | None`", union([knownInstance("Iterable", [ANY]), noneType()])]],
    ["module", ["`str | None`", union([text, noneType()])]],
  ]);
  const given = new Map(
    call.arguments.args.slice(0, 2).map((node, at) => [[...parameters.keys()][at], node]),
  );
  checkPositionalCount(cx, call.arguments, 2, "namedtuple");
  for (const keyword of call.arguments.keywords) {
    const name = keyword.name!.text;
    if (!parameters.has(name)) reportUnknownKeyword(cx, keyword, "namedtuple");
    else if (!given.has(name)) given.set(name, keyword.value);
    else
      cx.report(
        "parameter-already-assigned",
        keyword,
        `Multiple values provided for parameter \`${name}\` of \`namedtuple\``,
      );
  }
  for (const [name, node] of given) {
    const [expected, type] = parameters.get(name)!;
    if (!isAssignableTo(cx.typeOf(node), type))
      reportWrongArgument(cx, node, "namedtuple", { name, expected }, cx.typeOf(node));
  }
  return given;
}

function readNames(cx: InferenceContext, node: ast.Expr): string[] | undefined {
  const type = cx.typeOf(node);
  if (type.kind === "str-literal") return type.value.split(/[\s,]+/).filter(Boolean);
  const elements = elementTypesOf(cx, node);
  return elements?.every((element) => element.kind === "str-literal")
    ? elements.map(({ value }) => value)
    : undefined;
}

/** `collections.namedtuple("Point", "x y")`. */
export function inferCollectionsNamedTuple(cx: InferenceContext, call: ast.Call): Type {
  inferArguments(cx, call.arguments);
  if (unpackedArguments(call.arguments)) return unknownNamedTupleClass();
  const given = bindCollectionsArguments(cx, call);
  const [nameNode, namesNode, rename, defaultsNode] = [
    "typename",
    "field_names",
    "rename",
    "defaults",
  ].map((name) => given.get(name));
  if (!nameNode || !namesNode) {
    reportMissing(
      cx,
      call,
      "namedtuple",
      ["typename", "field_names"].filter((name) => !given.has(name)),
    );
    return unknownNamedTupleClass();
  }
  let names = readNames(cx, namesNode);
  if (!names) return makeClass(cx, call, "namedtuple", nameNode, undefined);
  if (rename && truthinessOf(cx.typeOf(rename)) !== "false") {
    names = names.map((name, at, all) =>
      nameFault(name) || all.indexOf(name) < at ? `_${at}` : name,
    );
  } else checkFieldNames(cx, namesNode, "namedtuple", names);

  const hasDefaults = defaultsNode && cx.typeOf(defaultsNode) !== noneType();
  const defaults = hasDefaults ? (elementTypesOf(cx, defaultsNode) ?? names.map(() => ANY)) : [];
  if (defaults.length > names.length) {
    cx.report(
      "invalid-named-tuple",
      call.arguments.keywords.find(({ value }) => value === defaultsNode)!,
      "Too many defaults for `namedtuple()`",
    )
      .label(`Got ${defaults.length} default values but only ${names.length} field names`)
      .info("This will raise `TypeError` at runtime");
  }
  const firstDefault = Math.max(0, names.length - defaults.length);
  const members = new Map(
    names.map((name, at) => [name, { type: ANY, defaultType: defaults[at - firstDefault] }]),
  );
  return makeClass(cx, call, "namedtuple", nameNode, members);
}
