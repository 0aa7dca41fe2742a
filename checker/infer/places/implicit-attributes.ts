/** Attributes that exist because a method assigns or declares them: `self.size = 0`. */
import type { Definition } from "../../binding/definition.js";
import { semanticIndex } from "../../binding/index.js";
import type { Scope } from "../../binding/scope.js";
import { query2 } from "../../query/query.js";
import { UNKNOWN } from "../../types/atoms.js";
import { isNone } from "../../types/known-classes.js";
import { found, type Lookup, LOOKUP_CYCLE, NOT_FOUND, Qualifier } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import { promote } from "../../types/promote.js";
import { union } from "../../types/union.js";
import { isReachable } from "../flow/reachability.js";
import { bindingType, declaredType, standaloneType } from "../regions.js";
import { resolveName } from "./resolve-name.js";

type Receiver = "self" | "cls";

const IMPLICIT_CLASS_METHODS = new Set(["__new__", "__init_subclass__", "__class_getitem__"]);

/** What the first parameter of a method is. A static method has neither. */
export function receiverOf({ node, file }: Scope): Receiver | undefined {
  if (node.kind !== "FunctionDef") return undefined;
  for (const { expression } of node.decorators) {
    const use = semanticIndex(file).uses.get(expression);
    const type = use && resolveName(use.scope, use.place.name, use).type;
    const name =
      type?.kind === "class" ? type.known : expression.kind === "Attribute" && expression.attr.text;
    if (name === "classmethod") return "cls";
    if (name === "staticmethod") return undefined;
  }
  return IMPLICIT_CLASS_METHODS.has(node.name.text) ? "cls" : "self";
}

export function implicitAttribute(classBody: Scope, name: string, receiver: Receiver): Lookup {
  if (!semanticIndex(classBody.file).attributeAssignments(classBody).has(name)) return NOT_FOUND;
  return (receiver === "self" ? throughSelf : throughCls)(classBody, name);
}

const throughSelf = query2((body: Scope, name: string) => lookUp(body, name, "self"), LOOKUP_CYCLE);
const throughCls = query2((body: Scope, name: string) => lookUp(body, name, "cls"), LOOKUP_CYCLE);

/** Whether the class body defines the method at all. Conditions within the method do not count. */
function isDefined(method: Scope): boolean {
  return method.definition === undefined || isReachable(method.definition.reachability);
}

function lookUp(classBody: Scope, name: string, receiver: Receiver): Lookup {
  const assignments = semanticIndex(classBody.file).attributeAssignments(classBody).get(name) ?? [];
  const definitions = assignments
    .filter(({ method }) => receiverOf(method) === receiver && isDefined(method))
    .map(({ definition }) => definition)
    .filter(({ kind }) => kind !== "augmented-assignment");
  if (definitions.length === 0) return NOT_FOUND;

  let qualifiers: number = Qualifier.ImplicitAttribute;
  for (const definition of definitions) {
    const annotation = declaredType(definition);
    if (!annotation || definition.kind !== "annotated-assignment") continue;
    const isBare = annotation.type === UNKNOWN && (annotation.qualifiers & Qualifier.Final) !== 0;
    qualifiers |= annotation.qualifiers;
    if (isBare && !definition.statement.value) continue;
    const type = isBare ? bindingType(definition) : annotation.type;
    return found(type, { declared: true, qualifiers: annotation.qualifiers, definition });
  }
  const assigned = definitions.filter(({ kind }) => kind !== "annotated-assignment");
  const type = assigned.length > 0 ? promote(union(assigned.map(assignedType))) : UNKNOWN;
  // An attribute that is only ever `None` here must be meant to be set from elsewhere.
  return found(isNone(type) ? union([type, UNKNOWN]) : type, {
    qualifiers,
    definition: definitions[0],
  });
}

/** The definition itself checks the value against the attribute, so the value is read directly. */
function assignedType(definition: Definition): Type {
  return definition.kind === "assignment" && definition.standalone && !definition.unpack
    ? standaloneType(definition.standalone)
    : bindingType(definition);
}
