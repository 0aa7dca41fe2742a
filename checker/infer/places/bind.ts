/** Records what a definition binds and declares, and checks the two against each other. */
import type { Definition } from "../../binding/definition.js";
import { declarationsIn } from "../../binding/flow-state.js";
import { UNBOUND } from "../../binding/place-state.js";
import { isReportedDisplay } from "../../features/index.js";
import { checkConcreteClass } from "../../features/protocol/index.js";
import { isAssignableTo, isEquivalentTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { show, showTogether } from "../../types/display.js";
import { knownInstance } from "../../types/known-classes.js";
import { TRUE } from "../../types/literals.js";
import { type Annotation, orFallBack, Qualifier } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import { liveIn } from "../flow/live.js";
import { type Declared, definitionsIn, lookUpBindings, lookUpDeclarations } from "./combine.js";
import { moduleGlobalDeclaration } from "./implicit-names.js";
import { reportFinalReassignment, reportInvalidAssignment } from "./invalid-assignment.js";
import { declaredMemberType } from "./member-places.js";
import { owningScope } from "./synthetic.js";
import { checkAssignmentSoundness } from "./unsound-assignment.js";

/** The declarations that a binding of a name must respect. */
function declarationsFor(definition: Definition): Declared | undefined {
  const { place } = definition;
  if (place.parent) return undefined;
  let { scope, declarations } = definition;
  if (place.isGlobal || place.isNonlocal) {
    scope = owningScope(scope, place.name);
    const owned = scope.places.get(place.name);
    declarations = owned ? declarationsIn(scope.exit.slots, owned) : UNBOUND;
  }
  const declared = declarations === UNBOUND ? undefined : lookUpDeclarations(liveIn(declarations));
  if (declared?.type) return declared;
  if (scope.kind !== "module") return undefined;
  const implicit = moduleGlobalDeclaration(place.name);
  return implicit.type && { ...implicit, declarations: [], types: [] };
}

export function expectedTypeOfBinding(definition: Definition): Type | undefined {
  const type = definition.place.parent
    ? declaredMemberType(definition)
    : declarationsFor(definition)?.type;
  return type === UNKNOWN ? undefined : type;
}

function fits(type: Type, declared: Type): boolean {
  return type === declared || isAssignableTo(type, declared);
}

function isTypeCheckingConstant({ place, kind }: Definition): boolean {
  return (
    place.name === "TYPE_CHECKING" && (kind === "assignment" || kind === "annotated-assignment")
  );
}

function bindTypeCheckingConstant(
  cx: Inference,
  definition: Definition,
  declared: Type | undefined,
  value: ast.Expr | undefined,
): void {
  const isValidValue =
    (value?.kind === "BooleanLiteral" && !value.value) ||
    (cx.file.source.isStub ? !value || value.kind === "EllipsisLiteral" : !value);
  if (!isValidValue || (declared && !isAssignableTo(knownInstance("bool"), declared))) {
    cx.report(
      "invalid-type-checking-constant",
      definition.node,
      "The name TYPE_CHECKING is reserved for use as a flag; only False can be assigned to it",
    );
  }
  cx.bind(definition, TRUE);
  if (declared) cx.declare(definition, { type: TRUE, qualifiers: 0 });
}

export function addBinding(
  cx: Inference,
  definition: Definition,
  type: Type,
  value?: ast.Expr,
): void {
  if (isTypeCheckingConstant(definition))
    return bindTypeCheckingConstant(cx, definition, undefined, value);
  const declared = declarationsFor(definition);
  if (!declared?.type) return cx.bind(definition, type);

  const { place } = definition;
  if (declared.types.length > 1) checkAgreement(cx, definition, declared.types);
  if (declared.qualifiers & Qualifier.Final && (!place.isLocal || isBoundBefore(definition)))
    reportFinalReassignment(cx, definition, declared.declarations);
  if (fits(type, declared.type)) {
    if (value) checkConcreteClass(cx, value, type, declared.type);
    checkAssignmentSoundness(cx, definition, declared.declarations, declared.type, type);
    return cx.bind(definition, type);
  }
  if (!value || !isReportedDisplay(value, declared.type))
    reportInvalidAssignment(cx, definition, declared.declarations, declared.type, type);
  cx.bind(definition, declared.type);
}

function checkAgreement(cx: Inference, { node, place }: Definition, types: readonly Type[]): void {
  const shown = types
    .filter((type, at) => !types.slice(0, at).some((earlier) => isEquivalentTo(earlier, type)))
    .map((type) => `\`${show(type)}\``);
  if (shown.length === 1) return;
  const list = `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
  cx.report(
    "conflicting-declarations",
    node,
    `Conflicting declared types for \`${place.name}\`: ${list}`,
  );
}

function isBoundBefore(definition: Definition): boolean {
  return definitionsIn(liveIn(definition.shadows)).length > 0;
}

export function addDeclaration(
  cx: Inference,
  definition: Definition,
  annotation: Annotation,
): void {
  if (isTypeCheckingConstant(definition))
    return bindTypeCheckingConstant(cx, definition, annotation.type, undefined);
  const { scope, place } = definition;
  const earlier = liveIn(definition.shadows).filter(
    ({ source }) => source.kind !== "defined" || source.definition.kind !== "loop-header",
  );
  const { type: bound } = orFallBack(lookUpBindings(earlier), () =>
    moduleGlobalDeclaration(scope.kind === "module" ? place.name : ""),
  );
  if (place.parent || !bound || isAssignableTo(bound, annotation.type))
    return cx.declare(definition, annotation);
  const [declared, inferred] = showTogether([annotation.type, bound]);
  cx.report(
    "invalid-declaration",
    definition.node,
    `Cannot declare type \`${declared}\` for inferred type \`${inferred}\``,
  );
  cx.declare(definition, { type: UNKNOWN, qualifiers: 0 });
}

export function addDeclaredBinding(
  cx: Inference,
  definition: Definition,
  annotation: Annotation,
  type: Type,
  value?: ast.Expr,
): void {
  const declared = annotation.type;
  if (isTypeCheckingConstant(definition))
    return bindTypeCheckingConstant(cx, definition, declared, value);
  cx.declare(definition, annotation);
  if (definition.kind !== "annotated-assignment") return cx.bind(definition, type);
  if (definition.scope.kind === "module") checkImplicitGlobal(cx, definition, declared);

  if (!fits(type, declared)) {
    if (!value || !isReportedDisplay(value, declared))
      reportInvalidAssignment(cx, definition, [definition], declared, type);
    return cx.bind(definition, declared);
  }
  if (value) checkConcreteClass(cx, value, type, declared);
  checkAssignmentSoundness(cx, definition, [definition], declared, type);
  // `x: list[int] = unknown()` says more than its value does.
  const prefersDeclared =
    type !== declared && declared !== UNKNOWN && isAssignableTo(declared, type);
  cx.bind(definition, prefersDeclared ? declared : type);
}

function checkImplicitGlobal(cx: Inference, definition: Definition, declared: Type): void {
  const { name } = definition.place;
  const implicit = moduleGlobalDeclaration(name).type;
  if (!implicit || isAssignableTo(declared, implicit)) return;
  cx.report(
    "invalid-declaration",
    definition.node,
    `Cannot shadow implicit global attribute \`${name}\` with declaration of type \`${show(declared)}\``,
  ).info(
    `The global symbol \`${name}\` must always have a type assignable to \`${show(implicit)}\``,
  );
}
