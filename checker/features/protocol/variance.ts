import { ownClassMember } from "../../members/index.js";
import { varianceIn, varianceInClass } from "../../relations/index.js";
import type { Reporter } from "../../types/inference-context.js";
import type { ClassLiteral, ClassStatement, TypeVarType } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { classHeaderSpan, functionNameSpan } from "../../types/spans.js";

/** Compares the variance that a class's type variables declare with how the class uses them. */
export function checkDeclaredVariance(
  cx: Reporter,
  cls: ClassLiteral,
  origin: ClassStatement,
): void {
  for (const variable of semantics.genericContextOf(cls)?.variables ?? []) {
    if (!variable.declaration.variance) continue;
    if (semantics.classCategory(cls) === "protocol") checkProtocolVariable(cx, cls, variable);
    else checkVariadicUses(cx, cls, origin, variable);
  }
}

/** A protocol is matched by its members, so any other variance than theirs would not be true. */
function checkProtocolVariable(cx: Reporter, cls: ClassLiteral, variable: TypeVarType): void {
  const { name, variance: declared, varKind } = variable.declaration;
  // Before Python 3.15, only a `TypeVar` can declare a variance.
  if (varKind !== "TypeVar" && declared === "invariant") return;
  const used = varianceInClass(cls, variable);
  const expected = used === "bivariant" ? "covariant" : used;
  // Checkers differ on whether an attribute with a leading underscore can be assigned.
  if (declared === expected || declared === varianceInClass(cls, variable, "mutable")) return;
  // A variable that nothing uses is a mere tag, for which any variance will do.
  const constructor = ownClassMember(cls, "__init__").type;
  if (used === "bivariant" && (!constructor || varianceIn(constructor, variable) === "bivariant"))
    return;
  cx.report(
    "invalid-variance",
    classHeaderSpan(cls),
    `Type variable \`${name}\` of protocol \`${cls.name}\` should be ${expected}`,
  ).label(`\`${name}\` is declared as ${declared}`);
}

/** A `ParamSpec` or `TypeVarTuple` with a variance may not appear in the opposite position. */
function checkVariadicUses(
  cx: Reporter,
  cls: ClassLiteral,
  { body }: ClassStatement,
  variable: TypeVarType,
): void {
  const { name, variance: declared, varKind } = variable.declaration;
  if (varKind === "TypeVar" || declared === "invariant") return;
  for (const place of body.places.symbols()) {
    const { type } = ownClassMember(cls, place.name);
    if (type?.kind !== "function" || type.name === "__init__" || type.name === "__new__") continue;
    const used = varianceIn(type, variable);
    if (used === declared || used === "bivariant") continue;
    cx.report(
      "invalid-variance",
      functionNameSpan(type),
      `Method \`${type.name}\` is ${used} in \`${name}\`, which is declared as ${declared}`,
    );
  }
}
