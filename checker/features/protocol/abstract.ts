import { semanticIndex } from "../../binding/index.js";
import { asCallables } from "../../calls/index.js";
import { hasSlot } from "../../members/hierarchy/slots.js";
import {
  abstractMethodsOf,
  abstractReasonOf,
  ancestorsOf,
  classMemberOf,
  hasDynamicBase,
  inheritsKnownClass,
  metaclassOf,
  trivialBodyOf,
} from "../../members/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import type { TextRange } from "../../text/range.js";
import { resolveAlias } from "../../types/aliases.js";
import { signaturesOf, signaturesReturnType } from "../../types/callables.js";
import { classOfDefinition, isClassType, originOf } from "../../types/classes.js";
import type { InferenceContext, Reporter } from "../../types/inference-context.js";
import { noneType } from "../../types/known-classes.js";
import { Policy } from "../../types/lookup.js";
import type { ClassLiteral, FunctionType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { isPositional } from "../../types/signature.js";
import { classHeaderSpan, functionNameSpan } from "../../types/spans.js";
import { keywordNamed } from "../call-arguments.js";
import { isProtocolClass, membersOfClass, pointAtProtocol } from "./classes.js";

/** Uses that need a concrete class, or a method with a real body. */

/** An empty body is a fine implementation of a method that may return `None`. */
function emptyBodyWillDo(fn: FunctionType): boolean {
  return (
    trivialBodyOf(fn) === "stub-body" &&
    isAssignableTo(noneType(), signaturesReturnType(signaturesOf(fn)))
  );
}

/** The class variables that a protocol base declares, and to which no class gives a value. */
function unsetClassVariables(cls: ClassLiteral): string[] {
  const ancestors = ancestorsOf(cls);
  const isSet = (name: string): boolean =>
    ancestors.some((each) => {
      if (each.origin.kind !== "statement") return true;
      const place = each.origin.body.places.get(name);
      return place !== undefined && (place.isBound || !isProtocolClass(each));
    });
  return ancestors
    .filter((each) => !each.file.source.isStub && isProtocolClass(each))
    .flatMap(membersOfClass)
    .filter((member) => member.isClassVar && !isSet(member.name))
    .map((member) => member.name);
}

/** Python enforces only `@abstractmethod`, so an instance can supply any other member itself. */
function isInstanceAttribute(cls: ClassLiteral, name: string): boolean {
  return ancestorsOf(cls).some((ancestor) => {
    const { origin, file } = ancestor;
    if (origin.kind !== "statement" || isProtocolClass(ancestor)) return false;
    return (
      semantics.declarationAtEnd(origin.body, name).definition?.kind === "annotated-assignment" ||
      semanticIndex(file).attributeAssignments(origin.body).has(name)
    );
  });
}

function unimplementedMembersOf(cls: ClassLiteral): string[] {
  const metaclass = metaclassOf(cls);
  const isEnforced =
    (isClassType(metaclass) && inheritsKnownClass(metaclass, "ABCMeta")) ||
    ancestorsOf(cls).some((each) => each !== cls && isProtocolClass(each));
  // It is `object.__new__` that refuses, so another `__new__` may well make something concrete.
  if (
    !isEnforced ||
    hasDynamicBase(cls) ||
    classMemberOf(cls, "__new__", Policy.NoObjectFallback).type
  )
    return [];
  const methods = [...abstractMethodsOf(cls)]
    .filter(
      ([name, { fn, reason }]) =>
        reason === "decorator" || !(emptyBodyWillDo(fn) || isInstanceAttribute(cls, name)),
    )
    .map(([name]) => name)
    .filter((name) => !hasSlot(cls, name));
  return [...new Set([...methods, ...unsetClassVariables(cls)])];
}

export function checkInstantiation(cx: Reporter, call: ast.Call, cls: ClassLiteral): void {
  const names = unimplementedMembersOf(cls).map((name) => `\`${name}\``);
  if (names.length === 0) return;
  cx.report("abstract-instantiation", call, `Cannot instantiate abstract class \`${cls.name}\``)
    .label(`${names.join(", ")} ${names.length === 1 ? "is" : "are"} not implemented`)
    .sub("info", `\`${cls.name}\` is defined here`)
    .primary(classHeaderSpan(cls));
}

/** `super().method()` has nothing to run if a protocol only declares the method. */
export function checkSuperCall(cx: InferenceContext, call: ast.Call, fn: FunctionType): void {
  if (call.func.kind !== "Attribute" || cx.typeOf(call.func.value).kind !== "super") return;
  const { scope } = fn.definition;
  const owner = scope.kind === "class" && scope.definition && classOfDefinition(scope.definition);
  if (!owner || !isProtocolClass(owner) || !abstractReasonOf(fn, owner)) return;
  if (!trivialBodyOf(fn) || emptyBodyWillDo(fn)) return;
  cx.report("call-abstract-method", call, `Cannot call \`${fn.name}\` through \`super()\``)
    .label(`Protocol \`${owner.name}\` has no implementation of \`${fn.name}\``)
    .secondary(functionNameSpan(fn), `Method \`${fn.name}\` defined here`);
}

/** What is declared as `type[P]` may be instantiated, so it cannot be a protocol class itself. */
export function checkConcreteClass(
  cx: Reporter,
  range: TextRange,
  value: Type,
  declared: Type,
): void {
  if (!isClassType(value)) return;
  const wanted = resolveAlias(declared);
  if (wanted.kind !== "subclass-of" || wanted.instance.kind !== "protocol") return;
  const cls = originOf(value);
  if (semantics.classCategory(cls) !== "protocol" || !isAssignableTo(value, wanted)) return;
  const headline = `Protocol \`${cls.name}\` is used where a concrete class is expected`;
  pointAtProtocol(
    cx.report("abstract-instantiation", range, headline),
    cls,
    "Protocol classes cannot be instantiated",
  );
}

/** Applies `checkConcreteClass` to the arguments of a function that is not overloaded. */
export function checkClassArguments(cx: InferenceContext, call: ast.Call, callee: Type): void {
  const { args, keywords } = call.arguments;
  const passed = [...args, ...keywords.map((keyword) => keyword.value)];
  if (!passed.some((node) => isProtocolClass(cx.typeOf(node)))) return;
  const [signature, ...overloads] = asCallables(callee)?.[0]?.signatures ?? [];
  if (!signature || overloads.length > 0 || args.some((arg) => arg.kind === "Starred")) return;
  signature.parameters.forEach((param, at) => {
    const node =
      (isPositional(param) ? args[at] : undefined) ??
      keywordNamed(call.arguments, param.name ?? "")?.value;
    if (node) checkConcreteClass(cx, node, cx.typeOf(node), param.type);
  });
}
