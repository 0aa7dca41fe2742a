import type { Definition } from "../../binding/definition.js";
import { argument, callType } from "../../calls/index.js";
import { typedDictSchemaOf } from "../../features/index.js";
import { basesArgumentOf, basesInSequence, type WrittenBase } from "../../members/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { ANY, UNKNOWN } from "../../types/atoms.js";
import { dynamicClass } from "../../types/classes.js";
import { show } from "../../types/display.js";
import { isNone, knownInstance, objectType } from "../../types/known-classes.js";
import { someType } from "../../types/mapper.js";
import { subclassOf } from "../../types/meta.js";
import type { ClassLiteral, DynamicClass, DynamicMember, Type } from "../../types/model.js";
import { homogeneousTuple } from "../../types/tuples.js";
import type { Inference } from "../context.js";
import { typeInDefinition } from "../regions.js";
import { checkDynamicClass, type ClassMaker } from "./dynamic-checks.js";

type Namespace = Pick<DynamicClass, "members" | "open">;

export function classMakerOf(callee: Type): ClassMaker | undefined {
  if (callee.kind === "class") return callee.known === "type" ? "type" : undefined;
  return callee.kind === "function" && callee.known === "types.new_class"
    ? callee.known
    : undefined;
}

const PARAMETER_NAMES = ["name", "bases", "namespace"];

function checkArgument(
  cx: Inference,
  maker: ClassMaker,
  position: number,
  node: ast.Expr,
  expected: Type,
): void {
  const actual = cx.typeOf(node);
  if (isAssignableTo(actual, expected)) return;
  cx.report(
    "invalid-argument-type",
    node,
    `Invalid argument to parameter ${position + 1} (\`${PARAMETER_NAMES[position]}\`) of \`${maker}()\``,
  ).label(`Expected \`${show(expected)}\`, found \`${show(actual)}\``);
}

/** In a loop, a class made here may hold the one made on the round before, and so on without end. */
function withoutEarlierRounds(type: Type, call: ast.Call): Type {
  const isEarlier = (part: Type): boolean => {
    if (part.kind !== "class" || part.origin.kind === "statement") return false;
    const { node, members } = part.origin;
    return (
      node === call || [...(members?.values() ?? [])].some((member) => holdsEarlier(member.type))
    );
  };
  const holdsEarlier = (whole: Type): boolean =>
    someType(whole, (part) => isEarlier(part.kind === "instance" ? part.cls : part));
  return holdsEarlier(type) ? UNKNOWN : type;
}

function inferNamespace(cx: Inference, call: ast.Call, node: ast.Expr): Namespace {
  const type = cx.infer(node);
  const members = new Map<string, DynamicMember>();
  if (type.kind === "typed-dict") {
    for (const [name, item] of typedDictSchemaOf(type).items)
      members.set(name, { type: item.type });
    return { members, open: true };
  }
  if (
    node.kind !== "Dict" ||
    node.items.some(({ key }) => key && !isAssignableTo(cx.typeOf(key), knownInstance("str")))
  )
    checkArgument(cx, "type", 2, node, knownInstance("dict", [knownInstance("str"), ANY]));
  if (node.kind !== "Dict") return { members, open: true };
  let open = false;
  for (const { key, value } of node.items) {
    const name = key && cx.typeOf(key);
    if (name?.kind === "str-literal")
      members.set(name.value, { type: withoutEarlierRounds(cx.typeOf(value), call) });
    else open = true;
  }
  return { members, open };
}

function inferBases(cx: Inference, call: ast.Call, maker: ClassMaker): WrittenBase[] {
  const node = basesArgumentOf(call);
  if (!node) return [];
  // Binding the variables of `Generic[T]` here keeps them from being reported as well as the base.
  cx.within({ binder: cx.mode.binder ?? cx.definition }, () => cx.infer(node));
  const expected =
    maker === "type" ? homogeneousTuple(objectType()) : knownInstance("Iterable", [objectType()]);
  checkArgument(cx, maker, 1, node, expected);
  return basesInSequence(node, (expr) => cx.typeOf(expr));
}

/** The assignment of which the call is the whole value, to which the bases can be deferred. */
function assignmentOf({ definition }: Inference, call: ast.Call): Definition | undefined {
  const isPlain = definition?.kind === "assignment" && !definition.standalone;
  return isPlain && definition.statement.value === call ? definition : undefined;
}

function makeClass(
  cx: Inference,
  call: ast.Call,
  maker: ClassMaker,
  nameNode: ast.Expr,
  namespace: Namespace,
): ClassLiteral {
  const name = cx.infer(nameNode);
  checkArgument(cx, maker, 0, nameNode, knownInstance("str"));
  const definition = assignmentOf(cx, call);
  const bases = definition ? undefined : inferBases(cx, call, maker);
  const cls = dynamicClass(name.kind === "str-literal" ? name.value : "<unknown>", {
    kind: "type",
    node: call,
    scope: cx.scope,
    definition,
    bases: bases?.map(({ type }) => withoutEarlierRounds(type, call)),
    options: new Map(),
    ...namespace,
  });
  if (definition) cx.defer(definition);
  else checkDynamicClass(cx, cls, call, maker, bases!);
  return cls;
}

function reportNoOverload(cx: Inference, call: ast.Call): void {
  const { length } = call.arguments.args;
  cx.report("no-matching-overload", call, "No overload of class `type` matches arguments").help(
    length === 1
      ? "`builtins.type()` expects no keyword arguments"
      : length === 3
        ? "The `metaclass` keyword argument is not supported in `type()` calls"
        : `\`builtins.type()\` can either be called with one or three positional arguments (got ${length})`,
  );
}

/** `type(name, bases, namespace)`. Undefined for `type(value)`, which is an ordinary call. */
export function inferTypeCall(cx: Inference, call: ast.Call): Type | undefined {
  const { args, keywords } = call.arguments;
  const hasStars = args.some((arg) => arg.kind === "Starred");
  const isOpenEnded = hasStars || keywords.some((keyword) => !keyword.name);
  if (args.length === 1 && keywords.length === 0 && !hasStars) return undefined;
  for (const { value } of keywords) cx.infer(value);
  if (args.length === 3 && !hasStars) {
    if (keywords.some((keyword) => keyword.name?.text === "metaclass")) reportNoOverload(cx, call);
    return makeClass(cx, call, "type", args[0], inferNamespace(cx, call, args[2]));
  }
  for (const arg of args) cx.infer(arg);
  if (!isOpenEnded) reportNoOverload(cx, call);
  return subclassOf(UNKNOWN);
}

export function inferNewClassCall(cx: Inference, call: ast.Call, callee: Type): Type | undefined {
  const { args, keywords } = call.arguments;
  if (args.some((arg) => arg.kind === "Starred") || keywords.some((keyword) => !keyword.name))
    return undefined;
  const nodeFor = (position: number, name: string): ast.Expr | undefined =>
    args[position] ?? keywords.find((keyword) => keyword.name?.text === name)?.value;
  const nameNode = nodeFor(0, "name");
  if (!nameNode) {
    for (const { value } of keywords) cx.infer(value);
    cx.report("no-matching-overload", call, "No overload of `types.new_class` matches arguments");
    return subclassOf(UNKNOWN);
  }

  // The name and the bases get their own checks; the signature covers the rest.
  const typeOf = (node: ast.Expr): Type =>
    node === nameNode || node === basesArgumentOf(call) ? UNKNOWN : cx.infer(node);
  callType(callee, [
    ...args.map((node) => argument(typeOf(node), { node })),
    ...keywords.map((node) =>
      argument(typeOf(node.value), { kind: "keyword", name: node.name?.text, node }),
    ),
  ]).report(cx, call);
  const body = nodeFor(3, "exec_body");
  const open = body !== undefined && !isNone(cx.typeOf(body));
  return makeClass(cx, call, "types.new_class", nameNode, { members: new Map(), open });
}

export function inferClassMakingCallDeferred(
  cx: Inference,
  definition: Definition,
  call: ast.Call,
): void {
  const cls = typeInDefinition(definition, call);
  if (cls.kind !== "class" || cls.origin.kind !== "type" || cls.origin.node !== call) return;
  const maker = classMakerOf(typeInDefinition(definition, call.func));
  if (maker) checkDynamicClass(cx, cls, call, maker, inferBases(cx, call, maker));
}
