import { type Definition, fullRange, isDeclaration } from "../../binding/definition.js";
import { semanticIndex } from "../../binding/index.js";
import type { Scope } from "../../binding/scope.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { ancestorsOf, writtenBasesOf } from "../../members/index.js";
import { isMemberName } from "../../relations/protocols/members.js";
import { upcalls as relationUpcalls } from "../../relations/upcalls.js";
import { isClassType, originOf } from "../../types/classes.js";
import { Decorated } from "../../types/decorator-data.js";
import { show } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import { isNone, knownClassOfInstance } from "../../types/known-classes.js";
import type { ClassLiteral } from "../../types/model.js";
import { promote } from "../../types/promote.js";
import { semantics } from "../../types/semantics.js";
import { membersOf } from "../../types/union.js";
import { upcalls } from "../upcalls.js";
import { isProtocolClass, pointAtProtocol } from "./classes.js";

/** Checks the bases and members of a protocol class. Other classes are left alone. */
export function checkProtocolClass(cx: Reporter, cls: ClassLiteral): void {
  if (cls.origin.kind !== "statement" || !isProtocolClass(cls)) return;
  checkBases(cx, cls);
  checkBodyAssignments(cx, cls, cls.origin.body);
  checkMethodAssignments(cx, cls, cls.origin.body);
}

function checkBases(cx: Reporter, cls: ClassLiteral): void {
  for (const { type, node } of writtenBasesOf(cls)) {
    if (!isClassType(type) || isProtocolClass(type) || originOf(type).known === "object") continue;
    const base = originOf(type).name;
    const headline = `Protocol class \`${cls.name}\` cannot inherit from non-protocol class \`${base}\``;
    cx.report("invalid-protocol", node, headline);
  }
}

function isDeclaredIn(cls: ClassLiteral, name: string): boolean {
  return ancestorsOf(cls).some((base) => {
    const { origin } = originOf(base);
    return (
      origin.kind === "statement" &&
      upcalls.reachableDefinitions(origin.body, name).some(isDeclaration)
    );
  });
}

function explainAmbiguity(
  diagnostic: Diagnostic,
  cls: ClassLiteral,
  name: string,
  what: string,
): void {
  pointAtProtocol(diagnostic, cls, `Assigning to ${what} leads to an ambiguous interface`).info(
    `No declarations found for \`${name}\` in the body of \`${cls.name}\` or any of its superclasses`,
  );
}

function adviceFor(definition: Definition, name: string): string {
  if (definition.kind !== "assignment") return `\`${name}\` is not declared as a protocol member`;
  const type = promote(semantics.bindingType(definition));
  const isTelling = membersOf(type).every(
    (each) =>
      each.kind === "instance" && !isNone(each) && knownClassOfInstance(each) !== "EllipsisType",
  );
  return isTelling
    ? `Consider adding an annotation, e.g. \`${name}: ${show(type)} = ...\``
    : `Consider adding an annotation for \`${name}\``;
}

function checkBodyAssignments(cx: Reporter, cls: ClassLiteral, body: Scope): void {
  for (const name of relationUpcalls.namesInBody(body)) {
    const first = semantics.bindingAtEnd(body, name).definition;
    if (!first || !isMemberName(name) || isDeclaredIn(cls, name)) continue;
    const headline = "Cannot assign to undeclared variable in the body of a protocol class";
    const diagnostic = cx
      .report("ambiguous-protocol-member", fullRange(first), headline)
      .label(adviceFor(first, name));
    explainAmbiguity(diagnostic, cls, name, "an undeclared variable in a protocol class");
  }
}

function isStaticMethod({ definition }: Scope): boolean {
  const type = definition && semantics.bindingType(definition);
  return type?.kind === "function" && (type.decorators & Decorated.StaticMethod) !== 0;
}

function checkMethodAssignments(cx: Reporter, cls: ClassLiteral, body: Scope): void {
  for (const [name, assignments] of semanticIndex(cls.file).attributeAssignments(body)) {
    const isMember = upcalls.reachableDefinitions(body, name).length > 0 || isDeclaredIn(cls, name);
    if (isMember || !isMemberName(name)) continue;
    for (const { method, definition } of assignments) {
      if (isStaticMethod(method)) continue;
      const headline = "Cannot assign to an undeclared attribute in a protocol method";
      const target =
        definition.kind === "augmented-assignment" ? definition.statement.target : definition.node;
      const diagnostic = cx
        .report("ambiguous-protocol-member", target, headline)
        .label(`\`${name}\` is not declared as a protocol member`);
      explainAmbiguity(diagnostic, cls, name, "an undeclared attribute in a protocol method");
    }
  }
}
