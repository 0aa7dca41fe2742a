import { classOfMethod, type Scope } from "../../binding/scope.js";
import { isNamedTupleClass, typedDictSchemaOf } from "../../features/index.js";
import { isForm, positiveMembersOf, superSearchOf } from "../../members/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { classOfDefinition, classOfInstance, instanceOf, originOf } from "../../types/classes.js";
import { show, showTogether } from "../../types/display.js";
import { intersection } from "../../types/intersection.js";
import { knownInstance } from "../../types/known-classes.js";
import { strLiteral } from "../../types/literals.js";
import { fallbackInstanceOf, subclassOf } from "../../types/meta.js";
import type { Type, TypeVarType } from "../../types/model.js";
import { unsimplifiedUnion } from "../../types/set-types.js";
import { boundsOf, updateTypeVar, upperBoundOf } from "../../types/typevars.js";
import { membersOf, union } from "../../types/union.js";
import { superType } from "../../types/wrappers.js";
import type { Inference } from "../context.js";
import { bindingType } from "../regions.js";

/** Why an owner does not suit a pivot. */
interface Mismatch {
  readonly problem: "abstract" | "unrelated";
  readonly owner: Type;
}

/** The class, dynamic type or special form that the first argument names. */
function pivotOf(type: Type): Type | undefined {
  if (type.kind === "class" || type.kind === "dynamic") return type;
  if (isForm(type, "Generic") || isForm(type, "Protocol")) return type;
  if (type.kind !== "subclass-of") return undefined;
  const instance = type.instance.kind === "typevar" ? upperBoundOf(type.instance) : type.instance;
  const cls = classOfInstance(instance);
  return cls ? originOf(cls) : instance.kind === "dynamic" ? instance : undefined;
}

/** The owner as the super object remembers it. Undefined if it has no class to speak of. */
function nominalOwnerOf(type: Type): Type | undefined {
  switch (type.kind) {
    case "dynamic":
    case "instance":
    case "class":
    case "typevar":
      return type;
    case "never":
      return UNKNOWN;
    case "generic-alias":
      return knownInstance("GenericAlias");
    case "subclass-of":
      if (type.instance.kind === "dynamic") return type.instance;
      if (type.instance.kind === "protocol") return UNKNOWN;
      return type.instance.kind === "instance" && type.instance.cls.kind === "class"
        ? type.instance.cls
        : type;
    case "protocol":
      return type.cls && type;
    case "typed-dict": {
      const items = [...typedDictSchemaOf(type).items];
      const keys = union(items.map(([key]) => strLiteral(key)));
      return knownInstance("dict", [keys, union(items.map(([, item]) => item.type))]);
    }
    default:
      return fallbackInstanceOf(type);
  }
}

function variableOf(owner: Type): TypeVarType | undefined {
  const instance = owner.kind === "subclass-of" ? owner.instance : owner;
  return instance.kind === "typevar" ? instance : undefined;
}

function boundAsOwner(owner: Type, bound: Type): Type {
  return owner.kind === "subclass-of" ? subclassOf(bound) : bound;
}

function combine(parts: readonly (Type | Mismatch)[]): Type | Mismatch {
  return parts.find((part) => "problem" in part) ?? union(parts as Type[]);
}

/** One super object for each constraint, since each has an MRO of its own. */
function bindConstrained(
  pivot: Type,
  owner: Type,
  variable: TypeVarType,
  constraints: readonly Type[],
): Type | Mismatch {
  const objects: Type[] = [];
  for (const upper of constraints) {
    if (upper.kind === "callable") return { problem: "abstract", owner: upper };
    const narrowed = updateTypeVar(variable, { bounds: { upper, constraints: undefined } });
    const bound = bindSuper(pivot, boundAsOwner(owner, narrowed));
    if ("problem" in bound) return { ...bound, owner };
    objects.push(...membersOf(bound));
  }
  return unsimplifiedUnion([...new Set(objects)]);
}

function bindSuper(pivot: Type, given: Type): Type | Mismatch {
  const type = resolveAlias(given);
  if (type.kind === "union") return combine(type.members.map((member) => bindSuper(pivot, member)));
  if (type.kind === "intersection") {
    const parts = positiveMembersOf(type).map((member) => bindSuper(pivot, member));
    const bound = parts.filter((part): part is Type => !("problem" in part));
    return bound.length > 0 ? intersection(bound) : { problem: "unrelated", owner: type };
  }
  const variable = variableOf(type);
  const bound = variable && resolveAlias(upperBoundOf(variable));
  if (bound?.kind === "dynamic") return bindSuper(pivot, bound);
  const constraints = variable && boundsOf(variable).constraints;
  if (constraints) return bindConstrained(pivot, type, variable, constraints);
  if (bound?.kind === "union") {
    const whole = bindSuper(pivot, boundAsOwner(type, bound));
    return "problem" in whole ? { ...whole, owner: type } : whole;
  }
  const owner = nominalOwnerOf(type);
  if (!owner || bound?.kind === "callable") return { problem: "abstract", owner: type };
  if (owner !== type && owner.kind !== "instance") return bindSuper(pivot, owner);
  const fits = pivot.kind === "dynamic" || owner.kind === "dynamic" || superSearchOf(pivot, owner);
  return fits ? superType(pivot, owner) : { problem: "unrelated", owner };
}

function reportMismatch(
  cx: Inference,
  call: ast.Call,
  pivot: Type,
  { problem, owner }: Mismatch,
): void {
  const [pivotText, ownerText] = showTogether([pivot, owner]);
  const variable = variableOf(owner);
  const complaint =
    problem === "unrelated"
      ? `is not an instance or subclass of \`${pivotText}\``
      : variable
        ? "is a type variable with an abstract/structural type as its bounds or constraints,"
        : "is an abstract/structural type";
  const diagnostic = cx.report(
    "invalid-super-argument",
    call,
    `\`${ownerText}\` ${complaint} in \`super(${pivotText}, ${ownerText})\` call`,
  );
  if (!variable) return;
  const { name } = variable.declaration;
  const { upper, constraints } = boundsOf(variable);
  if (constraints)
    diagnostic.info(
      `Type variable \`${name}\` has constraints \`${constraints.map(show).join(", ")}\``,
    );
  else if (upper) diagnostic.info(`Type variable \`${name}\` has upper bound \`${show(upper)}\``);
  else diagnostic.info(`Type variable \`${name}\` has \`object\` as its implicit upper bound`);
  if (problem === "abstract") return;
  diagnostic.info(`\`${show(boundAsOwner(owner, upperBoundOf(variable)))}\` ${complaint}`);
  if (!upper && !constraints)
    diagnostic.help(`Consider adding an upper bound to type variable \`${name}\``);
}

function reportInvalidPivot(cx: Inference, call: ast.Call, type: Type): void {
  if (type.kind === "generic-alias") {
    cx.report(
      "invalid-super-argument",
      call,
      `\`types.GenericAlias\` instance \`${show(instanceOf(type))}\` is not a valid class`,
    );
    return;
  }
  cx.report("invalid-super-argument", call, "Argument is not a valid class")
    .label(`Argument has type \`${show(type)}\``)
    .concise(`\`${show(type)}\` is not a valid class`);
}

function makeSuper(cx: Inference, call: ast.Call, pivotType: Type, owner: Type): Type {
  const pivot = pivotOf(pivotType);
  if (!pivot) {
    reportInvalidPivot(cx, call, pivotType);
    return UNKNOWN;
  }
  const bound = bindSuper(pivot, owner);
  if (!("problem" in bound)) return bound;
  reportMismatch(cx, call, pivotType, bound);
  return UNKNOWN;
}

/** From this version on, only a generator expression has a frame of its own (PEP 709). */
const INLINED_COMPREHENSIONS = 312;

/** The function whose first argument `super()` takes. */
function frameOf(scope: Scope): Scope {
  const isInlined =
    scope.kind === "comprehension" &&
    scope.node.kind !== "GeneratorExp" &&
    scope.file.pythonVersion >= INLINED_COMPREHENSIONS;
  return isInlined && scope.parent ? frameOf(scope.parent) : scope;
}

function enclosingClassOf(frame: Scope): Scope | undefined {
  for (let scope: Scope | undefined = frame; scope; scope = scope.parent) {
    const body =
      scope.kind === "lambda" && scope.parent?.kind === "class"
        ? scope.parent
        : classOfMethod(scope);
    if (body) return body;
  }
  return undefined;
}

function inferImplicitSuper(cx: Inference, call: ast.Call): Type {
  const frame = frameOf(cx.scope);
  const { node } = frame;
  const first =
    node.kind === "FunctionDef" || node.kind === "Lambda" ? node.parameters?.items[0] : undefined;
  const parameter = first && cx.index.definitionOf(first);
  const owner = enclosingClassOf(frame)?.definition;

  if (parameter && owner)
    return makeSuper(cx, call, classOfDefinition(owner), bindingType(parameter));
  cx.report(
    "unavailable-implicit-super-arguments",
    call,
    "Cannot determine implicit arguments for 'super()' in this context",
  );
  return UNKNOWN;
}

/** A named tuple is a copy of the class that was written, so its methods cannot refer to their class. */
function checkNamedTupleMethod(cx: Inference, call: ast.Call): boolean {
  const owner = enclosingClassOf(cx.scope)?.definition;
  const cls = owner && classOfDefinition(owner);
  if (!cls || !isNamedTupleClass(cls)) return false;
  cx.report(
    "super-call-in-named-tuple-method",
    call,
    `Cannot use \`super()\` in a method of NamedTuple class \`${cls.name}\``,
  ).info("Using `super()` in a method of a `NamedTuple` class will raise an exception at runtime");
  return true;
}

/** Undefined for the forms that make no bound super object. */
export function inferSuperCall(cx: Inference, call: ast.Call): Type | undefined {
  const { args, keywords } = call.arguments;
  if (args.some((arg) => arg.kind === "Starred") || keywords.some(({ name }) => !name))
    return undefined;
  if (keywords.length > 0 || args.length > 2) {
    for (const value of [...args, ...keywords.map((keyword) => keyword.value)]) cx.infer(value);
    cx.report("no-matching-overload", call, "No overload of class `super` matches arguments");
    return knownInstance("super");
  }
  if (checkNamedTupleMethod(cx, call)) {
    for (const arg of args) cx.infer(arg);
    return UNKNOWN;
  }
  if (args.length === 0) return inferImplicitSuper(cx, call);
  return args.length === 2 ? makeSuper(cx, call, cx.infer(args[0]), cx.infer(args[1])) : undefined;
}
