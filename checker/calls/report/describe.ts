import type { Definition } from "../../binding/definition.js";
import type { Scope } from "../../binding/scope.js";
import type * as ast from "../../syntax/ast.js";
import { originOf } from "../../types/classes.js";
import type { FunctionType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import type { Parameter, Signature } from "../../types/signature.js";
import type { Overloads } from "../callee.js";

/** The class in whose body a function is defined. */
export function enclosingClassOf({ scope }: Definition): Scope | undefined {
  return scope.kind === "class" ? scope : undefined;
}

function qualifiedName(fn: FunctionType): string {
  const owner = enclosingClassOf(fn.definition)?.node as ast.ClassDef | undefined;
  return owner ? `${owner.name.text}.${fn.name}` : fn.name;
}

/** The function whose `def` diagnostics point at. */
export function functionOf(source: Type): FunctionType | undefined {
  if (source.kind === "function") return source;
  if (source.kind === "bound-method") return source.fn;
  if (source.kind === "known-object" && source.object.form === "method-wrapper")
    return functionOf(source.object.type);
  return undefined;
}

/** "bound method `Box.get`". Undefined for a callable that has no name. */
export function describeCallee({ source }: Overloads, isQualified = true): string | undefined {
  const nameOf = (fn: FunctionType): string => (isQualified ? qualifiedName(fn) : fn.name);
  switch (source.kind) {
    case "function":
      return `${isQualified && source.name === "__new__" ? "constructor" : "function"} \`${nameOf(source)}\``;
    case "bound-method":
      return `${isQualified && source.fn.name === "__init__" ? "" : "bound method "}\`${nameOf(source.fn)}\``;
    case "class":
      return `class \`${source.name}\``;
    case "subclass-of":
      return source.instance.kind === "typevar"
        ? `\`type[${source.instance.declaration.name}]\``
        : undefined;
    case "known-object": {
      const { object } = source;
      if (object.form === "wrapper-descriptor")
        return `wrapper descriptor \`${object.owner}.${object.name}\``;
      if (object.form !== "method-wrapper" || object.name === "startswith") return undefined;
      const fn = functionOf(object.type);
      return `method wrapper \`${object.name}\` of ${fn ? `function \`${fn.name}\`` : "property"}`;
    }
    default:
      return undefined;
  }
}

/** "`x`", "`*args`", or the position of a parameter that has no name. */
export function describeParameter(
  signature: Signature,
  param: Parameter,
  withPosition = false,
): string {
  const position = signature.parameters.indexOf(param) + 1;
  if (param.name === undefined) return `${position}`;
  const stars = param.kind === "variadic" ? "*" : param.kind === "keyword-variadic" ? "**" : "";
  const name = `\`${stars}${param.name}\``;
  return withPosition ? `${position} (${name})` : name;
}

/** The receiver of a protocol's method is not part of its interface, and is not counted. */
export function hasProtocolReceiver({ implicit, role, type }: Overloads): boolean {
  const [receiver] = implicit;
  if (receiver?.kind === "protocol") return true;
  return (
    role === "init" &&
    type.kind === "bound-method" &&
    receiver.kind === "instance" &&
    semantics.classCategory(originOf(receiver.cls)) === "protocol"
  );
}
