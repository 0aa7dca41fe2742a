import { isAssignableTo, isEquivalentTo } from "../../relations/index.js";
import type { Alternative, VariableBounds } from "../../relations/constraints/alternatives.js";
import {
  dynamicArgumentFor,
  indexOfVariable,
  unknownSpecialization,
} from "../../types/generics.js";
import {
  type GenericContext,
  Holds,
  type Type,
  type TypeVarType,
  type Variance,
} from "../../types/model.js";
import { specialize, substitute } from "../../types/substitute.js";
import { boundsOf } from "../../types/typevars.js";

/** A type that cannot be the value of a variable, given the variable's bound or constraints. */
export interface Violation {
  readonly variable: TypeVarType;
  readonly type: Type;
}

/** `S` stands for a constrained variable if each of its own constraints is one of that variable's. */
export function sharesConstraints(type: Type, constraints: readonly Type[]): boolean {
  const own = type.kind === "typevar" ? boundsOf(type).constraints : undefined;
  return own?.every((each) => constraints.some((other) => isEquivalentTo(each, other))) ?? false;
}

/** The bound of `Self` may mention variables of `context`; here they stand for any type. */
export function fitsDeclaration(
  variable: TypeVarType,
  type: Type,
  context?: GenericContext,
): boolean {
  const { varKind } = variable.declaration;
  if (varKind === "ParamSpec" || varKind === "TypeVarTuple") return true;
  const { upper, constraints } = boundsOf(variable);
  if (upper)
    return isAssignableTo(
      type,
      context && upper.flags & Holds.TypeVar
        ? specialize(upper, unknownSpecialization(context))
        : upper,
    );
  if (!constraints) return true;
  return (
    sharesConstraints(type, constraints) || constraints.some((each) => isAssignableTo(type, each))
  );
}

/** A constrained variable can lie below `upper` only if one of its constraints does. */
function admitsConstraint(variable: TypeVarType, upper: Type): boolean {
  if (variable.declaration.varKind !== "TypeVar" || upper.flags & Holds.TypeVar) return true;
  return boundsOf(variable).constraints?.some((each) => isAssignableTo(each, upper)) ?? true;
}

/** What the arguments of a call say about its type variables. */
export class Evidence {
  readonly bounds = new Map<TypeVarType, VariableBounds>();
  /** Of each list, one alternative holds. Overloaded callbacks give these. */
  readonly choices: (readonly Alternative[])[] = [];
  /** Of each list, the first alternative that can hold does. Overloaded methods of a protocol give these. */
  readonly ranked: (readonly Alternative[])[] = [];
  /** The first since it was last taken. */
  private violation: Violation | undefined = undefined;

  /** Lower bounds from a generic callback whose own variables found no value. Any other one wins. */
  readonly vague = new Set<Type>();
  /** Bounds may mention variables that are being solved. */
  hasDependencies = false;

  constructor(readonly context: GenericContext) {}

  isInferable(variable: TypeVarType): boolean {
    return indexOfVariable(this.context, variable) >= 0;
  }

  /** The type with `Unknown` for the variables that are being solved. */
  erase(type: Type): Type {
    return substitute(type, (variable) =>
      this.isInferable(variable) ? dynamicArgumentFor(variable) : undefined,
    );
  }

  get isEmpty(): boolean {
    return this.bounds.size === 0 && this.choices.length === 0 && this.ranked.length === 0;
  }

  /** A covariant position gives a lower bound, a contravariant one an upper bound. */
  add(variable: TypeVarType, type: Type, polarity: Variance): void {
    if (polarity === "bivariant") return;
    const fits =
      polarity === "contravariant"
        ? admitsConstraint(variable, type)
        : fitsDeclaration(variable, type, this.context);
    if (!fits) {
      this.violate({ variable, type });
      return;
    }
    this.addUnchecked(variable, type, polarity);
  }

  addUnchecked(variable: TypeVarType, type: Type, polarity: Variance): void {
    let bounds = this.bounds.get(variable.identity);
    if (!bounds) this.bounds.set(variable.identity, (bounds = { variable, lower: [], upper: [] }));
    if (polarity !== "contravariant" && !bounds.lower.includes(type)) bounds.lower.push(type);
    if (polarity !== "covariant" && !bounds.upper.includes(type)) bounds.upper.push(type);
  }

  addAlternative(alternative: Alternative): void {
    for (const { variable, lower, upper } of alternative.values()) {
      for (const type of lower) this.addUnchecked(variable, type, "covariant");
      for (const type of upper) this.addUnchecked(variable, type, "contravariant");
    }
  }

  violate(violation: Violation | undefined): void {
    this.violation ??= violation;
  }

  takeViolation(): Violation | undefined {
    const { violation } = this;
    this.violation = undefined;
    return violation;
  }

  /** An empty collector for the same variables. */
  scratch(): Evidence {
    return new Evidence(this.context);
  }

  merge(other: Evidence): void {
    this.addAlternative(other.bounds);
    this.choices.push(...other.choices);
    this.ranked.push(...other.ranked);
    for (const type of other.vague) this.vague.add(type);
    this.hasDependencies ||= other.hasDependencies;
  }
}
