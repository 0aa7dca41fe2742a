import { NEVER } from "../../types/atoms.js";
import { intersection } from "../../types/intersection.js";
import { isObject } from "../../types/known-classes.js";
import { collectTypeVars } from "../../types/mapper.js";
import { isGradual } from "../../types/materialize.js";
import type { Type, TypeVarType } from "../../types/model.js";
import { substitute } from "../../types/substitute.js";
import { union } from "../../types/union.js";
import { comparisonOf } from "../comparison.js";
import { isAssignableTo, isSubtypeOf } from "../predicates.js";
import { varianceIn } from "../variance.js";
import { clausesOf } from "./alternatives.js";
import type { Range } from "./constraint-set.js";
import { mentions } from "./eliminate.js";

/** A bound may be put inside another bound this many times over, as each time can make it larger. */
const MAX_SUBSTITUTIONS = 2;

/** No more is derived once a clause has this many facts. */
const MAX_FACTS = 1024;

/** `lower ≤ upper`, where at least one side is a type variable. */
export interface Fact {
  readonly lower: Type;
  readonly upper: Type;
  readonly substitutions: number;
}

function factsOf({ lower, variable, upper }: Range, substitutions: number): Fact[] {
  return [
    ...(lower ? [{ lower, upper: variable, substitutions }] : []),
    ...(upper ? [{ lower: variable, upper, substitutions }] : []),
  ];
}

/** Ranges that hold together, with all that follows from them. */
export class Closure {
  private constructor(readonly facts: Fact[]) {}

  /** One closure for each way in which the ranges can hold: none if they contradict each other. */
  static of(ranges: readonly Range[]): Closure[] {
    const closure = new Closure([]);
    for (const each of ranges) closure.addAll(factsOf(each, 0));
    return closure.saturate(0, 0);
  }

  lowerBoundsOf(variable: Type): Type[] {
    return this.facts.filter((fact) => fact.upper === variable).map((fact) => fact.lower);
  }

  upperBoundsOf(variable: Type): Type[] {
    return this.facts.filter((fact) => fact.lower === variable).map((fact) => fact.upper);
  }

  implies(wanted: Range): boolean {
    return factsOf(wanted, 0).every(({ lower, upper }) => this.proves(lower, upper));
  }

  private proves(lower: Type, upper: Type): boolean {
    if (lower === NEVER || isObject(upper) || lower === upper) return true;
    // Only the facts count, and not the bound that a variable declares.
    const above = lower.kind === "typevar" ? this.upperBoundsOf(lower) : [];
    const below = upper.kind === "typevar" ? this.lowerBoundsOf(upper) : [];
    // A gradual bound may stand for one type here and another there, so it links no two variables.
    const linking = (types: Type[]): Type[] => types.filter((type) => !isGradual(type));
    if (above.length > 0 && below.length > 0)
      return isSubtypeOf(
        intersection([lower, ...linking(above)]),
        union([upper, ...linking(below)]),
      );
    return (
      (above.length > 0 && isAssignableTo(intersection(above), upper)) ||
      (below.length > 0 && isAssignableTo(lower, union(below)))
    );
  }

  private addAll(facts: readonly Fact[]): void {
    for (const fact of facts) {
      const isKnown = this.facts.some(
        (each) => each.lower === fact.lower && each.upper === fact.upper,
      );
      if (!isKnown && fact.lower !== fact.upper && this.facts.length < MAX_FACTS)
        this.facts.push(fact);
    }
  }

  /** Combines each fact with every earlier one, starting at the pair (`later`, `earlier`). */
  private saturate(firstLater: number, firstStep: number): Closure[] {
    const { facts } = this;
    for (let later = firstLater; later < facts.length; later++) {
      // Each pair takes two steps, one for each order.
      for (let step = later === firstLater ? firstStep : 0; step < 2 * later; step++) {
        const pair = [facts[step >> 1], facts[later]];
        const [first, second] = step & 1 ? pair.reverse() : pair;
        this.addAll(this.substituted(first, second));
        const choices = chain(first, second);
        if (choices.length === 1) this.addAll(choices[0]);
        else
          return choices.flatMap((choice) => {
            const branch = new Closure([...facts]);
            branch.addAll(choice);
            return branch.saturate(later, step + 1);
          });
      }
    }
    return [this];
  }

  /** From `U ≤ list[T]` and `T = int` follows `U ≤ list[int]`. */
  private substituted(outer: Fact, inner: Fact): Fact[] {
    const substitutions = Math.max(outer.substitutions, inner.substitutions) + 1;
    if (substitutions > MAX_SUBSTITUTIONS) return [];
    const isUpper = outer.lower.kind === "typevar";
    const [subject, bound] = isUpper ? [outer.lower, outer.upper] : [outer.upper, outer.lower];
    if (bound.kind === "typevar") return [];
    return collectTypeVars(bound).flatMap((variable) => {
      if (inner.lower !== variable && inner.upper !== variable) return [];
      const growing = inner.lower === variable;
      const value = growing ? inner.upper : inner.lower;
      if (
        isGradual(value) ||
        [variable, subject as TypeVarType].some((each) => mentions(value, each))
      )
        return [];
      const variance = varianceIn(bound, variable);
      const isSound =
        variance === "invariant"
          ? this.lowerBoundsOf(variable).includes(value) &&
            this.upperBoundsOf(variable).includes(value)
          : (variance === "covariant") === (growing === isUpper);
      if (!isSound) return [];
      const type = substitute(bound, (each) => (each === variable ? value : undefined));
      return [
        isUpper
          ? { ...outer, upper: type, substitutions }
          : { ...outer, lower: type, substitutions },
      ];
    });
  }
}

/** The ways for `A ≤ B` to hold, given `A ≤ T` and `T ≤ B`. */
function chain(first: Fact, second: Fact): Fact[][] {
  if (first.upper !== second.lower || first.upper.kind !== "typevar") return [[]];
  const substitutions = Math.max(first.substitutions, second.substitutions);
  const condition = comparisonOf("assignability", "all").relate(first.lower, second.upper);
  return clausesOf(condition).map(({ required }) =>
    required.flatMap((each) => factsOf(each, substitutions)),
  );
}
