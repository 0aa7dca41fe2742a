import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { dynamicClass, instanceOf, isClassType, originOf } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { knownInstance, type KnownClassName, noneType } from "../../types/known-classes.js";
import { intLiteral, literalFallback, isLiteral, strLiteral } from "../../types/literals.js";
import { subclassOf } from "../../types/meta.js";
import type { ClassLiteral, ClassType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { union } from "../../types/union.js";
import { assignmentOfCall, checkTypeName } from "../type-name.js";
import { type FunctionalMembers, readMembers } from "./functional-members.js";
import { dataTypeOf, inheritsKnown } from "./hooks.js";
import { isAuto, successor } from "./values.js";

const MAKERS: readonly (KnownClassName | undefined)[] = [
  "Enum",
  "IntEnum",
  "StrEnum",
  "Flag",
  "IntFlag",
];
const POSITIONAL = ["value", "names"];
const KEYWORD_ONLY = ["module", "qualname", "type", "start"];
const BUILTIN_MIXINS: readonly (KnownClassName | undefined)[] = ["int", "str", "bytes", "float"];

/** `Enum("Color", "RED GREEN")`. Undefined if the call is anything else. */
export function inferFunctionalEnum(
  cx: InferenceContext,
  call: ast.Call,
  callee: Type,
): Type | undefined {
  if (callee.kind !== "class" || !MAKERS.includes(callee.known)) return undefined;
  const { args, keywords } = call.arguments;
  const isUnpacked =
    args.some((arg) => arg.kind === "Starred") || keywords.some(({ name }) => !name);
  if (isUnpacked || (args.length === 0 && !keywords.some(({ name }) => name?.text === "value")))
    return undefined;

  const { given, isWellFormed } = bindArguments(cx, call, callee.name);
  const nameNode = given.get("value")!;
  const nameType = cx.typeOf(nameNode);
  if (!isAssignableTo(nameType, knownInstance("str"))) {
    cx.report(
      "invalid-argument-type",
      nameNode,
      `Invalid argument to parameter \`value\` of \`${callee.name}()\``,
    ).label(`Expected \`str\`, found \`${show(nameType)}\``);
  } else checkTypeName(cx, call, callee.name, nameNode, nameType);
  const start = readStart(cx, given.get("start"));
  const mixin = readMixin(cx, given.get("type"), callee);
  const namesNode = given.get("names");
  if (!namesNode) {
    cx.report(
      "missing-argument",
      call,
      `Missing required argument \`names\` to \`${callee.name}()\``,
    );
    return instanceOf(callee);
  }
  const written = readMembers(cx, namesNode, callee.name);
  if (nameType.kind !== "str-literal") return subclassOf(instanceOf(callee));

  const values =
    isWellFormed && mixin !== "invalid" ? valuesOf(written, callee, mixin, start) : undefined;
  return dynamicClass(nameType.value, {
    kind: "enum",
    node: call,
    scope: cx.scope,
    definition: assignmentOfCall(cx, call),
    bases: mixin && mixin !== "invalid" ? [mixin, callee] : [callee],
    members: new Map([...(values ?? [])].map(([name, type]) => [name, { type }])),
    open: values === undefined,
    options: new Map(),
  });
}

function bindArguments(
  cx: InferenceContext,
  call: ast.Call,
  maker: string,
): { given: Map<string, ast.Expr>; isWellFormed: boolean } {
  const { args, keywords } = call.arguments;
  for (const node of [...args, ...keywords.map(({ value }) => value)]) cx.infer(node);
  const given = new Map(args.slice(0, POSITIONAL.length).map((arg, at) => [POSITIONAL[at], arg]));
  let isWellFormed = args.length <= POSITIONAL.length;
  if (!isWellFormed) {
    cx.report(
      "too-many-positional-arguments",
      args[POSITIONAL.length],
      `Too many positional arguments to function \`${maker}\`: expected ${POSITIONAL.length}, got ${args.length}`,
    );
  }
  for (const keyword of keywords) {
    const name = keyword.name!.text;
    if (given.has(name)) {
      cx.report(
        "parameter-already-assigned",
        keyword,
        `Multiple values provided for parameter \`${name}\` of \`${maker}()\``,
      );
      isWellFormed = false;
    } else if (
      POSITIONAL.includes(name) ||
      KEYWORD_ONLY.includes(name) ||
      (name === "boundary" && cx.file.pythonVersion >= 311)
    ) {
      given.set(name, keyword.value);
    } else
      cx.report(
        "unknown-argument",
        keyword,
        `Argument \`${name}\` does not match any known parameter of function \`${maker}\``,
      );
  }
  return { given, isWellFormed };
}

/** Undefined for an integer of unknown value. */
function readStart(cx: InferenceContext, node: ast.Expr | undefined): bigint | undefined {
  if (!node) return 1n;
  const type = cx.typeOf(node);
  if (type.kind === "int-literal") return BigInt(type.value);
  if (isAssignableTo(type, knownInstance("int"))) return undefined;
  cx.report(
    "invalid-argument-type",
    node,
    `Expected \`int\` for \`start\` argument, got \`${show(type)}\``,
  );
  return 1n;
}

function readMixin(
  cx: InferenceContext,
  node: ast.Expr | undefined,
  maker: ClassLiteral,
): ClassType | "invalid" | undefined {
  const type = node && cx.typeOf(node);
  if (!type || type === noneType()) return undefined;
  if (!isClassType(type)) {
    if (!isAssignableTo(type, union([knownInstance("type"), noneType()]))) {
      cx.report(
        "invalid-argument-type",
        node,
        `Expected a class for \`type\` argument, got \`${show(type)}\``,
      );
    }
    return "invalid";
  }
  const mixin = originOf(type);
  if (semantics.classCategory(mixin) === "typed-dict") {
    cx.report(
      "invalid-base",
      node,
      `TypedDict class \`${show(type)}\` cannot be used as an enum mixin`,
    );
    return "invalid";
  }
  const required = dataTypeOf(maker);
  if (
    (required === "int" || required === "str") &&
    BUILTIN_MIXINS.some((name) => name !== required && inheritsKnown(mixin, name!))
  ) {
    cx.report(
      "invalid-base",
      node,
      `Class \`${mixin.name}\` cannot be used as an enum mixin with \`${maker.name}\``,
    );
    return "invalid";
  }
  // `IntEnum` already has `int` among its bases.
  return required !== undefined && mixin.known === required ? undefined : type;
}

function valuesOf(
  written: FunctionalMembers,
  maker: ClassLiteral,
  mixin: ClassType | undefined,
  start: bigint | undefined,
): ReadonlyMap<string, Type> | undefined {
  const known = mixin && originOf(mixin).known;
  if (!written || (mixin && !BUILTIN_MIXINS.includes(known))) return undefined;
  if ("values" in written) {
    const fits = (value: Type): boolean =>
      !mixin ||
      (isAuto(value)
        ? known === "int"
        : isLiteral(value) && literalFallback(value) === instanceOf(mixin));
    return [...written.values.values()].every(fits) ? written.values : undefined;
  }
  let next = start;
  return new Map(
    written.names.map((name) => {
      if (maker.known === "StrEnum") return [name, strLiteral(name.toLowerCase())];
      if (known === "bytes" || known === "float") return [name, knownInstance(known)];
      if (next === undefined) return [name, knownInstance("int")];
      const value = intLiteral(next);
      next = successor(next, inheritsKnown(maker, "Flag"));
      return [name, value];
    }),
  );
}
