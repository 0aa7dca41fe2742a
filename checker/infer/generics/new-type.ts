import type { Definition } from "../../binding/definition.js";
import { assignmentOfCall, checkTypeName } from "../../features/type-name.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { instanceOf } from "../../types/classes.js";
import { show } from "../../types/display.js";
import { Mode } from "../../types/inference-context.js";
import { knownClassOfInstance, objectType } from "../../types/known-classes.js";
import { knownObject } from "../../types/known-objects.js";
import { collectTypeVars } from "../../types/mapper.js";
import type { ClassLiteral, NewTypeInstance, Type } from "../../types/model.js";
import { newTypeInstance } from "../../types/wrappers.js";
import type { Inference } from "../context.js";
import { inferDeferred } from "../regions.js";

/** `UserId = NewType("UserId", int)`. The base is deferred. */
export function inferNewType(cx: Inference, call: ast.Call, maker: ClassLiteral): Type {
  const { args, keywords } = call.arguments;
  const definition = assignmentOfCall(cx, call);
  const reject = (message: string): Type => {
    cx.report("invalid-newtype", call, message);
    for (const node of [...args, ...keywords.map(({ value }) => value)])
      if (!cx.recorded(node)) cx.infer(node);
    return instanceOf(maker);
  };
  if (!definition) return reject("A `NewType` definition must be a simple variable assignment");
  if (keywords.length > 0)
    return reject("Keyword arguments are not supported in `NewType` creation");
  if (args.some((each) => each.kind === "Starred"))
    return reject("Starred arguments are not supported in `NewType` creation");
  if (args.length !== 2)
    return reject(
      `Wrong number of arguments in \`NewType\` creation: expected 2, found ${args.length}`,
    );
  const name = cx.infer(args[0]);
  if (name.kind !== "str-literal")
    return reject("The first argument to `NewType` must be a string literal");
  checkTypeName(cx, call, "NewType", args[0], name);
  cx.defer(definition);
  return knownObject({ form: "newtype", instance: newTypeInstance(name.value, definition) });
}

export function inferNewTypeBase(cx: Inference, definition: Definition, call: ast.Call): void {
  const node = call.arguments.args[1];
  const flags = cx.file.source.isStub ? Mode.Deferred : 0;
  const base = resolveAlias(
    cx.within({ flags, binder: definition }, () => cx.inferTypeExpression(node)),
  );
  const isGeneric = collectTypeVars(base).length > 0;
  if (isValidBase(base) && !isGeneric) return;
  const diagnostic = cx
    .report("invalid-newtype", node, "invalid base for `typing.NewType`")
    .label(isGeneric ? "A `NewType` base cannot be generic" : `type \`${show(base)}\``);
  if (base.kind === "protocol")
    diagnostic.info("The base of a `NewType` is not allowed to be a protocol class.");
  else if (base.kind === "typed-dict")
    diagnostic.info("The base of a `NewType` is not allowed to be a `TypedDict`.");
  else if (!isGeneric)
    diagnostic.info("The base of a `NewType` must be a class type or another `NewType`.");
}

function isValidBase(base: Type): boolean {
  if (base.kind === "dynamic") return base.name !== "Any";
  if (base.kind !== "union") return base.kind === "instance" || base.kind === "newtype";
  const names = base.members.map(knownClassOfInstance).sort().join();
  return names === "float,int" || names === "complex,float,int";
}

function writtenBase({ definition }: NewTypeInstance): Type {
  const call = definition.kind === "assignment" ? definition.statement.value : undefined;
  if (call?.kind !== "Call") return UNKNOWN;
  return resolveAlias(inferDeferred(definition).typeOf(call.arguments.args[1]));
}

/** An invalid base, or one that leads back to the type itself, counts as `object`. */
export const newTypeBase: (type: NewTypeInstance) => Type = query(
  (type: NewTypeInstance): Type => {
    const base = writtenBase(type);
    const seen = new Set<Type>([type]);
    for (let link = base; link.kind === "newtype"; link = writtenBase(link)) {
      if (seen.has(link)) return objectType();
      seen.add(link);
    }
    return isValidBase(base) && base.kind !== "dynamic" ? base : objectType();
  },
  { initial: () => objectType() },
);
