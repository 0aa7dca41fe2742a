import type { FunctionDefinition } from "../../binding/definition.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Inference } from "../../infer/context.js";
import { isDefinitionReachable } from "../../infer/flow/index.js";
import {
  decoratorTypeOf,
  markerOf,
  undecoratedFunction,
} from "../../infer/functions/decorators.js";
import {
  hasCalledDecorators,
  inferDecoratedOverload,
  isPartOfOverloads,
} from "../../infer/functions/definition.js";
import { type Overloads, overloadsOf } from "../../infer/functions/overloads.js";
import { bindingsBefore, reachableDefinitions } from "../../infer/places/index.js";
import { isSubclassOf, metaclassOf } from "../../members/index.js";
import type * as ast from "../../syntax/ast.js";
import { classOfDefinition, isClassType } from "../../types/classes.js";
import { Decorated } from "../../types/decorator-data.js";
import { knownClass } from "../../types/known-classes.js";
import type { FunctionType } from "../../types/model.js";
import { checkImplementation } from "./overload-consistency.js";
import { isProtocolMember } from "./parameters.js";

export function checkOverloads(cx: Inference, definition: FunctionDefinition): void {
  if (!isPartOfOverloads(definition) || !isDefinitionReachable(definition)) return;
  if (hasCalledDecorators(definition)) cx.include(inferDecoratedOverload(definition));
  const fn = undecoratedFunction(definition);
  if (fn.decorators & Decorated.Overload) {
    checkBodyIsEmpty(cx, fn);
    if (isContinued(definition)) return;
  }
  const group = overloadsOf(fn);
  const { overloads, implementation } = group;
  if (overloads.length === 1) {
    const diagnostic = report(
      cx,
      overloads[0],
      `Overloaded function \`${fn.name}\` requires at least two overloads`,
    );
    pointToMarker(
      cx,
      diagnostic.label("Only one overload defined here"),
      overloads[0],
      Decorated.Overload,
    );
  }
  if (!implementation && needsImplementation(cx, definition, overloads))
    reportMissingImplementation(cx, overloads[0]);
  if (implementation && overloads.every((each) => bindsAlike(each, implementation)))
    checkImplementation(cx, overloads, implementation);
  checkSharedMarker(cx, group, "classmethod", Decorated.ClassMethod);
  checkSharedMarker(cx, group, "staticmethod", Decorated.StaticMethod);
  checkSingleMarker(cx, group, "final", Decorated.Final);
  checkSingleMarker(cx, group, "override", Decorated.Override);
}

/** The whole function is checked once, at its last `def`, unless another branch gives the name a value. */
function isContinued(definition: FunctionDefinition): boolean {
  return reachableDefinitions(definition.scope, definition.node.name.text).some(
    (other) =>
      other.node.start > definition.node.start &&
      bindingsBefore(other).includes(definition) === (other.kind === "function"),
  );
}

/** The parameters of a static method, a class method and a plain one do not correspond. */
function bindsAlike(first: FunctionType, second: FunctionType): boolean {
  return !(
    (first.decorators ^ second.decorators) &
    (Decorated.ClassMethod | Decorated.StaticMethod)
  );
}

function report(cx: Inference, fn: FunctionType, message: string): Diagnostic {
  return cx.report("invalid-overload", fn.node.name, message);
}

function pointToMarker(
  cx: Inference,
  diagnostic: Diagnostic,
  fn: FunctionType,
  marker: number,
): void {
  const decorator = fn.node.decorators.find(
    (each) => markerOf(decoratorTypeOf(fn.definition, each)) & marker,
  );
  if (decorator) diagnostic.secondary(cx.span(decorator));
}

function isFiller(statement: ast.Stmt): boolean {
  if (statement.kind !== "ExprStmt") return statement.kind === "Pass";
  return statement.value.kind === "StringLiteral" || statement.value.kind === "EllipsisLiteral";
}

function checkBodyIsEmpty(cx: Inference, fn: FunctionType): void {
  const statement = fn.node.body.find((each) => !isFiller(each));
  if (!statement) return;
  cx.report(
    "useless-overload-body",
    statement,
    `Useless body for \`@overload\`-decorated function \`${fn.name}\``,
  )
    .label("This statement will never be executed")
    .info(
      "`@overload`-decorated functions are solely for type checkers and must be overwritten at runtime by a non-`@overload`-decorated implementation",
    )
    .help("Consider replacing this function body with `...` or `pass`");
}

function needsImplementation(
  cx: Inference,
  last: FunctionDefinition,
  overloads: readonly FunctionType[],
): boolean {
  if (cx.file.source.isStub || isProtocolMember(last)) return false;
  if (overloads.every(({ node }) => cx.index.isInTypeCheckingBlock(node))) return false;
  if (
    last.scope.kind !== "class" ||
    !overloads.every((each) => each.decorators & Decorated.Abstract)
  )
    return true;
  const metaclass = metaclassOf(classOfDefinition(last.scope.definition!));
  const abcMeta = knownClass("ABCMeta");
  return isClassType(metaclass) && abcMeta !== undefined && !isSubclassOf(metaclass, abcMeta);
}

function reportMissingImplementation(cx: Inference, first: FunctionType): void {
  report(
    cx,
    first,
    `Overloads for function \`${first.name}\` must be followed by a non-\`@overload\`-decorated implementation function`,
  )
    .info(`Attempting to call \`${first.name}\` will raise \`TypeError\` at runtime`)
    .info("Overloaded functions without implementations are only permitted:")
    .info(" - in stub files")
    .info(" - in `if TYPE_CHECKING` blocks")
    .info(" - as methods on protocol classes")
    .info(" - or as `@abstractmethod`-decorated methods on abstract classes")
    .info("See https://docs.python.org/3/library/typing.html#typing.overload for more details");
}

/** A decorator that every `def` must have, if any does. */
function checkSharedMarker(
  cx: Inference,
  { overloads, implementation }: Overloads,
  name: string,
  marker: number,
): void {
  const all = implementation ? [...overloads, implementation] : overloads;
  const lacking = all.filter((each) => !(each.decorators & marker));
  if (lacking.length === 0 || lacking.length === all.length) return;
  const last = all[all.length - 1];
  const diagnostic = report(
    cx,
    last,
    `Overloaded function \`${last.name}\` does not use the \`@${name}\` decorator consistently`,
  );
  for (const each of lacking) {
    diagnostic.secondary(cx.span(each.node.name), "Missing here");
    pointToMarker(cx, diagnostic, each, Decorated.Overload);
  }
}

/** A decorator that belongs on the implementation, or without one on the first overload. */
function checkSingleMarker(
  cx: Inference,
  { overloads, implementation }: Overloads,
  name: string,
  marker: number,
): void {
  for (const each of implementation ? overloads : overloads.slice(1)) {
    if (!(each.decorators & marker)) continue;
    const home = implementation ? "the overload implementation" : "the first overload";
    const diagnostic = report(cx, each, `\`@${name}\` decorator should be applied only to ${home}`);
    pointToMarker(cx, diagnostic, each, marker);
    if (implementation) {
      pointToMarker(cx, diagnostic, each, Decorated.Overload);
      diagnostic.secondary(cx.span(implementation.node.name), "Implementation defined here");
    } else diagnostic.secondary(cx.span(overloads[0].node), "First overload defined here");
  }
}
