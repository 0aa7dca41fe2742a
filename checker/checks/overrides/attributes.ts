import { targetRange } from "../../binding/definition.js";
import { isSubclassOf, memberOf } from "../../members/index.js";
import type { Reporter } from "../../types/inference-context.js";
import { Policy, Qualifier } from "../../types/lookup.js";
import { semantics } from "../../types/semantics.js";
import { definitionSpan } from "../../types/spans.js";
import { baseNameFor, type Member } from "./member.js";

type VariableKind = "class variable" | "instance variable";

function qualifiersOf({ definitions }: Member): number {
  let qualifiers = 0;
  for (const each of definitions) {
    if (each.kind === "annotated-assignment")
      qualifiers |= semantics.declaredType(each)?.qualifiers ?? 0;
  }
  return qualifiers;
}

function isDescriptor({ lookup: { type } }: Member): boolean {
  return (
    type !== undefined &&
    memberOf(type, "__get__", Policy.NoInstanceFallback | Policy.NoGetattr).type !== undefined
  );
}

/** A plain assignment keeps the kind that the nearest base declares. */
function variableKindOf(member: Member, further: readonly Member[]): VariableKind | undefined {
  const { definitions } = member;
  if (definitions.some((each) => each.kind === "annotated-assignment")) {
    const qualifiers = qualifiersOf(member);
    if (qualifiers & (Qualifier.Final | Qualifier.InitVar)) return undefined;
    return qualifiers & Qualifier.ClassVar ? "class variable" : "instance variable";
  }
  if (definitions[0]?.kind !== "assignment" || isDescriptor(member)) return undefined;
  const [base, ...rest] = further.filter(({ cls }) => isSubclassOf(member.cls, cls));
  return (base && variableKindOf(base, rest)) ?? "instance variable";
}

export function checkAttributeOverride(
  cx: Reporter,
  member: Member,
  inherited: readonly Member[],
): void {
  if (!member.definitions.some((each) => each.kind === "annotated-assignment")) return;
  const kind = variableKindOf(member, inherited);
  if (!kind) return;
  const kinds = inherited.map((base, at) => variableKindOf(base, inherited.slice(at + 1)));
  for (const [at, base] of inherited.entries()) {
    if (!kinds[at] || kinds[at] === kind) continue;
    const isInheritedConflict =
      at > 0 && kinds[0] === kind && isSubclassOf(inherited[0].cls, base.cls);
    if (isInheritedConflict) continue;
    const qualified = `${baseNameFor(member.cls, base.cls)}.${member.name}`;
    cx.report(
      "invalid-attribute-override",
      targetRange(member.definitions[0]),
      `Invalid override of attribute \`${member.name}\``,
    )
      .label(`${kind} cannot override ${kinds[at]} \`${qualified}\``)
      .secondary(definitionSpan(base.definitions[0]), `${kinds[at]} \`${qualified}\` declared here`)
      .info("This violates the Liskov Substitution Principle");
    return;
  }
}

export function checkFinalVariable(
  cx: Reporter,
  member: Member,
  inherited: readonly Member[],
): void {
  const base = inherited.find((each) => qualifiersOf(each) & Qualifier.Final);
  if (!base) return;
  const baseName = baseNameFor(member.cls, base.cls);
  const qualified = `${baseName}.${member.name}`;
  cx.report(
    "override-of-final-variable",
    targetRange(member.definitions[0]),
    `Cannot override \`${qualified}\``,
  )
    .label(`Overrides a final variable from superclass \`${baseName}\``)
    .concise(`Cannot override final variable \`${member.name}\` from superclass \`${baseName}\``)
    .sub("info", `\`${qualified}\` is declared as \`Final\`, forbidding overrides`)
    .secondary(definitionSpan(base.definitions[0]), `\`${qualified}\` defined here`);
}
