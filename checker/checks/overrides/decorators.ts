/** What `@final` and `@override` promise about a method. */
import { targetRange } from "../../binding/definition.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isNamedTupleClass, isTypedDictClass } from "../../features/index.js";
import { hasDynamicBase } from "../../members/index.js";
import type { Reporter } from "../../types/inference-context.js";
import type { FunctionType } from "../../types/model.js";
import { definitionSpan, functionNameSpan } from "../../types/spans.js";
import { CONSTRUCTORS } from "./liskov.js";
import {
  baseNameFor,
  decoratorSpan,
  firstFunctionGroup,
  functionsOf,
  hasDecorator,
  type Member,
} from "./member.js";

function groupsOf(member: Member): FunctionType[][] {
  const groups: FunctionType[][] = [];
  for (let rest = functionsOf(member); rest.length > 0; rest = rest.slice(groups.at(-1)!.length)) {
    groups.push(firstFunctionGroup(rest));
  }
  return groups;
}

/** Where a decorator of the whole method belongs: in a stub the first overload, and else the implementation. */
function principalOf(group: readonly FunctionType[]): FunctionType {
  return group[0].definition.file.source.isStub ? group[0] : group.at(-1)!;
}

function isMarkedOverride(fn: FunctionType): boolean {
  return hasDecorator(fn, "Override");
}

export function checkExplicitOverride(
  cx: Reporter,
  member: Member,
  inherited: readonly Member[],
): void {
  const { cls, name } = member;
  if (inherited.length > 0 || hasDynamicBase(cls)) return;
  const group = groupsOf(member).find((each) => each.some(isMarkedOverride));
  // Their generated members come from no class of the MRO.
  if (!group || isTypedDictClass(cls) || (isNamedTupleClass(cls) && name.startsWith("_"))) return;
  const diagnostic = cx
    .report(
      "invalid-explicit-override",
      principalOf(group).node.name,
      `Method \`${name}\` is decorated with \`@override\` but does not override anything`,
    )
    .info(`No \`${name}\` definitions were found on any superclasses of \`${cls.name}\``);
  const decorator = decoratorSpan(principalOf(group), "typing.override");
  if (decorator) diagnostic.secondary(decorator);
}

export function checkMissingOverride(
  cx: Reporter,
  member: Member,
  [base]: readonly Member[],
): void {
  const { name } = member;
  if (!base || CONSTRUCTORS.includes(name)) return;
  const groups = groupsOf(member);
  const isProperty = member.lookup.type?.kind === "property";
  if (isProperty && groups.flat().some(isMarkedOverride)) return;
  const unmarked = groups.map(principalOf).find((fn) => !isMarkedOverride(fn));
  if (!unmarked) return;
  const qualified = `${baseNameFor(member.cls, base.cls)}.${name}`;
  const module = cx.file.pythonVersion >= 312 ? "typing" : "typing_extensions";
  const diagnostic = cx
    .report(
      "missing-override-decorator",
      unmarked.node.name,
      `Method \`${name}\` overrides \`${qualified}\` but is not decorated with \`@override\``,
    )
    .info(`Decorate the method with \`@${module}.override\` to make the override explicit`);
  if (base.definitions.length > 0)
    diagnostic.secondary(definitionSpan(base.definitions[0]), `\`${qualified}\` defined here`);
}

function finalFunctionOf(member: Member): FunctionType | undefined {
  // A decorator that replaces the function hides its mark.
  if (
    member.lookup.type?.kind === "callable" &&
    member.lookup.type.signatures[0]?.form === "gradual"
  )
    return undefined;
  const group = groupsOf(member).find((each) => each.some((fn) => hasDecorator(fn, "Final")));
  return group && principalOf(group);
}

export function checkFinalMethod(cx: Reporter, member: Member, inherited: readonly Member[]): void {
  const base = inherited.find(finalFunctionOf);
  if (!base) return;
  const final = finalFunctionOf(base)!;
  const { name, definitions } = member;
  const baseName = baseNameFor(member.cls, base.cls);
  const qualified = `${baseName}.${name}`;
  const group = definitions[0].kind === "function" ? groupsOf(member)[0] : [];
  const diagnostic = cx
    .report(
      "override-of-final-method",
      group.at(-1)?.node.name ?? targetRange(definitions[0]),
      `Cannot override \`${qualified}\``,
    )
    .label(`Overrides a definition from superclass \`${baseName}\``)
    .concise(`Cannot override final member \`${name}\` from superclass \`${baseName}\``);
  const note = diagnostic
    .sub("info", `\`${qualified}\` is decorated with \`@final\`, forbidding overrides`)
    .secondary(functionNameSpan(final), `\`${qualified}\` defined here`);
  const decorator = decoratorSpan(final, "typing.final");
  if (decorator) note.secondary(decorator);
  suggestRemoval(diagnostic, member, group);
}

function suggestRemoval(
  diagnostic: Diagnostic,
  { name, cls, lookup }: Member,
  group: readonly FunctionType[],
): void {
  const { type } = lookup;
  if (type?.kind === "property" && type.setter)
    diagnostic.help(`Remove the getter and setter for \`${name}\``);
  else if (group.length < 2) diagnostic.help(`Remove the override of \`${name}\``);
  else if (hasDecorator(group.at(-1)!, "Overload"))
    diagnostic.help(`Remove all overloads for \`${name}\``);
  else diagnostic.help(`Remove all overloads and the implementation for \`${name}\``);

  const body = cls.origin.kind === "statement" ? cls.origin.node.body : [];
  if (
    type?.kind !== "function" ||
    group.length === 0 ||
    !group.every(({ node }) => body.includes(node))
  )
    return;
  const content = body.length === group.length ? "pass" : "";
  diagnostic.withFix(
    group.map(({ node }) => ({ start: node.start, end: node.end, content })),
    "unsafe",
  );
}

export function checkAbstractAndFinal(cx: Reporter, member: Member): void {
  for (const fn of functionsOf(member)) {
    if (!hasDecorator(fn, "Final") || !hasDecorator(fn, "Abstract")) continue;
    cx.report(
      "abstract-and-final-method",
      fn.node.name,
      `Method \`${member.name}\` cannot be both \`@abstractmethod\` and \`@final\``,
    );
  }
}
