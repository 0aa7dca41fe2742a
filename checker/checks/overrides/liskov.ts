import { assignedValue, type Definition, fullRange } from "../../binding/definition.js";
import { type Diagnostic, type Span, spanOf } from "../../diagnostics/diagnostic.js";
import { dataclassParamsOf, isNamedTupleClass } from "../../features/index.js";
import { canCoexistInMro, explicitBasesOf, isSubclassOf, mroOf } from "../../members/index.js";
import { explainUnassignable } from "../../relations/index.js";
import { identitySpecialized, isClassType, originOf } from "../../types/classes.js";
import { classNamesTogether } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import type { ClassLiteral } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { classHeaderSpan, definitionSpan, functionSignatureSpan } from "../../types/spans.js";
import {
  baseNameFor,
  functionsOf,
  hasDecorator,
  inheritedMembers,
  type Member,
  memberIn,
} from "./member.js";
import { type Conflict, conflictBetween } from "./methods.js";

const PRINCIPLE = "This violates the Liskov Substitution Principle";

/** Callers name the class when they construct one, so these need not agree with a base's. */
export const CONSTRUCTORS = ["__init__", "__new__", "__init_subclass__", "__post_init__"];

/** An override is compared with this many of the nearest definitions, which were compared with theirs. */
const MAX_OVERRIDDEN_METHODS = 16;

const DESCRIPTOR_METHODS = ["__get__", "__set__", "__delete__"];

function isLambda({ definitions }: Member): boolean {
  return definitions.every((each) => assignedValue(each)?.kind === "Lambda");
}

function isExempt(member: Member): boolean {
  if (member.name === "__replace__") return dataclassParamsOf(member.cls) !== undefined;
  return (
    CONSTRUCTORS.includes(member.name) &&
    !functionsOf(member).some((fn) => hasDecorator(fn, "Override"))
  );
}

/** A conflict that a base already has is reported there, and cannot be mended further down. */
function hasConflict(base: ClassLiteral, first: Member, second: Member): boolean {
  if (first === second || !isSubclassOf(base, first.cls) || !isSubclassOf(base, second.cls))
    return false;
  const members = [
    memberIn(identitySpecialized(base), first.name),
    ...inheritedMembers(base, first.name),
  ];
  const [left, right] = [first, second].map(({ cls }) =>
    members.find((member) => member?.cls === cls),
  );
  return (
    left !== undefined && right !== undefined && conflictBetween(base, left, right) !== undefined
  );
}

export function checkMethodOverride(
  cx: Reporter,
  member: Member,
  inherited: readonly Member[],
): void {
  if (isExempt(member) || isLambda(member)) return;
  // An explicit `@override` on a constructor speaks of the nearest one only.
  for (const base of inherited.slice(
    0,
    CONSTRUCTORS.includes(member.name) ? 1 : MAX_OVERRIDDEN_METHODS,
  )) {
    if (base.cls.known === "object" && CONSTRUCTORS.includes(member.name)) return;
    // A subclass of `property` redefines what it is a descriptor for.
    if (base.cls.known === "property" && DESCRIPTOR_METHODS.includes(member.name)) continue;
    const conflict = conflictBetween(member.cls, member, base);
    // What agrees with the nearest definition cannot also agree with one that contradicts it.
    if (conflict && (base === inherited[0] || !conflictBetween(member.cls, inherited[0], base)))
      return reportOverride(cx, member, base, conflict);
  }
}

function lastDefinition({ definitions }: Member): Definition | undefined {
  return definitions.at(-1);
}

function signatureSpanOf(definition: Definition): Span {
  return definition.kind === "function"
    ? functionSignatureSpan(definition)
    : spanOf(definition.file.source, fullRange(definition));
}

/** A function that is assigned in a class body has its signature somewhere else. */
function labelAssignedSignature(diagnostic: Diagnostic, member: Member, qualified: string): void {
  const definition = lastDefinition(member);
  const type = definition?.kind === "assignment" ? semantics.bindingType(definition) : undefined;
  if (type?.kind !== "function") return;
  diagnostic.secondary(functionSignatureSpan(type.definition), `Signature of \`${qualified}\``);
}

function reportOverride(
  cx: Reporter,
  member: Member,
  base: Member,
  { types, kinds }: Conflict,
): void {
  const { name, cls } = member;
  const own = `${cls.name}.${name}`;
  const inherited = `${baseNameFor(cls, base.cls)}.${name}`;
  const diagnostic = cx
    .report(
      "invalid-method-override",
      signatureSpanOf(lastDefinition(member)!),
      `Invalid override of method \`${name}\``,
    )
    .label(`Definition is incompatible with \`${inherited}\``);
  labelAssignedSignature(diagnostic, member, own);
  if (kinds[0] !== kinds[1])
    diagnostic.info(`\`${own}\` is ${kinds[0]} but \`${inherited}\` is ${kinds[1]}`);
  if (types) explainUnassignable(diagnostic, ...types);
  diagnostic.info(PRINCIPLE);

  const baseDefinition = lastDefinition(base);
  if (baseDefinition) {
    diagnostic.secondary(signatureSpanOf(baseDefinition), `\`${inherited}\` defined here`);
    labelAssignedSignature(diagnostic, base, inherited);
  } else {
    const cause = isNamedTupleClass(base.cls)
      ? "inherits from `typing.NamedTuple`"
      : dataclassParamsOf(base.cls) && "is a dataclass";
    if (cause) {
      diagnostic
        .sub(
          "info",
          `\`${inherited}\` is a generated method created because \`${base.cls.name}\` ${cause}`,
        )
        .primary(classHeaderSpan(base.cls), `Definition of \`${base.cls.name}\``);
    }
  }
  if (base.cls.known === "object" && name === "__eq__") adviseOnEquality(diagnostic, cls.name);
}

function adviseOnEquality(diagnostic: Diagnostic, className: string): void {
  const lines = [
    "It is recommended for `__eq__` to work with arbitrary objects, for example:",
    "",
    "    def __eq__(self, other: object) -> bool:",
    `        if not isinstance(other, ${className}):`,
    "            return False",
    `        return <logic to compare two \`${className}\` instances>`,
    "",
  ];
  for (const line of lines) diagnostic.help(line);
}

export function isPrivateName(name: string): boolean {
  return name.startsWith("__") && !name.endsWith("__");
}

/** With several bases, the method that wins has to stand in for those that it hides. */
export function checkInheritedMethods(
  cx: Reporter,
  cls: ClassLiteral,
  ownNames: ReadonlySet<string>,
): void {
  const bases = explicitBasesOf(cls).filter(isClassType).map(originOf);
  // Bases that cannot be combined at all have been reported as that.
  if (
    bases.length < 2 ||
    bases.some((base, at) => bases.slice(0, at).some((other) => !canCoexistInMro(base, other)))
  )
    return;
  const mro = mroOf(cls).slice(1);
  const firstDynamic = mro.findIndex((base) => base.kind === "dynamic");
  const counts = new Map<string, number>();
  mro.forEach((base, at) => {
    const origin =
      isClassType(base) && originOf(base).known !== "object" ? originOf(base).origin : undefined;
    if (origin?.kind !== "statement") return;
    for (const { name, isBound } of origin.body.places.symbols()) {
      const isHidden = firstDynamic >= 0 && at > firstDynamic && !counts.has(name);
      if (isBound && !isHidden) counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  });
  for (const [name, count] of counts) {
    if (count < 2 || ownNames.has(name) || CONSTRUCTORS.includes(name) || isPrivateName(name))
      continue;
    const [winner, ...hidden] = inheritedMembers(cls, name).filter(
      (member) => member.cls.known !== "object",
    );
    for (const other of hidden) {
      const conflict = !isStandardPair(winner, other) && conflictBetween(cls, winner, other);
      if (!conflict || bases.some((base) => hasConflict(base, winner, other))) continue;
      reportBaseConflict(cx, cls, winner, other, conflict);
      break;
    }
  }
}

/** The enum machinery settles how a data type's methods and those of `Enum` combine. */
function isStandardPair(winner: Member, other: Member): boolean {
  return (
    [winner, other].some(({ cls }) => cls.file.moduleName === "enum") &&
    winner.cls.known !== undefined &&
    other.cls.known !== undefined
  );
}

function reportBaseConflict(
  cx: Reporter,
  cls: ClassLiteral,
  winner: Member,
  other: Member,
  { types }: Conflict,
): void {
  const { name } = winner;
  const [derived, ...bases] = classNamesTogether([cls, winner.cls, other.cls]);
  const names = bases.map((base) => `${base}.${name}`);
  const diagnostic = cx
    .report(
      "invalid-method-override",
      classHeaderSpan(cls),
      `Base classes for class \`${derived}\` define method \`${name}\` incompatibly`,
    )
    .label(`\`${names[0]}\` is incompatible with \`${names[1]}\``);
  [winner, other].forEach((member, at) => {
    const definition = lastDefinition(member);
    if (definition)
      diagnostic.secondary(definitionSpan(definition), `\`${names[at]}\` defined here`);
  });
  if (types) explainUnassignable(diagnostic, ...types);
  diagnostic.info(PRINCIPLE);
}
