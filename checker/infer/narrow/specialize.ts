/** The type arguments that a subclass must have, given those of a base: `Sequence[int]` to `list[int]`. */
import { baseSpecialization } from "../../members/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import {
  classOfInstance,
  genericAlias,
  identitySpecialized,
  instanceOf,
  originOf,
  specializationOf,
} from "../../types/classes.js";
import { dynamicArgumentFor, indexOfVariable, specialization } from "../../types/generics.js";
import { type ClassLiteral, type GenericContext, Holds, type Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { exactTupleOf, homogeneousTuple } from "../../types/tuples.js";
import { isTypeVarTuple } from "../../types/typevars.js";
import { union } from "../../types/union.js";
import { expandedMembersOf, partsOf } from "./sets.js";

/**
 * An instance of the generic class `cls`, with the arguments that `subject` implies, and `Unknown`
 * for the rest. With `exactOnly`, all are `Unknown` unless invariant arguments fix every one.
 */
export function specializeFromSubject(cls: ClassLiteral, subject: Type, exactOnly = false): Type {
  const context = semantics.genericContextOf(cls);
  if (!context) return instanceOf(cls);
  const expanded = expandedMembersOf(subject);
  if (expanded) {
    const unknown = specializeFromSubject(cls, UNKNOWN);
    const possible = expanded.filter((each) => !semantics.isDisjointFrom(each, unknown));
    return union(possible.map((each) => specializeFromSubject(cls, each, exactOnly)));
  }
  const solver = new ArgumentSolver(context, exactOnly);
  for (const part of partsOf(subject)) {
    const known = classOfInstance(part);
    const base = known && baseSpecialization(identitySpecialized(cls), originOf(known));
    if (base) solver.unify(instanceOf(base), part);
  }
  const { solved } = solver;
  const isUsable = !exactOnly || context.variables.every((_, at) => solved[at]);
  const types = context.variables.map(
    (variable, at) => (isUsable ? solved[at] : undefined) ?? dynamicArgumentFor(variable),
  );
  if (cls.known === "tuple") return homogeneousTuple(types[0]);
  return instanceOf(genericAlias(cls, specialization(context, types)));
}

class ArgumentSolver {
  readonly solved: (Type | undefined)[] = [];

  constructor(
    private readonly context: GenericContext,
    private readonly exactOnly: boolean,
  ) {}

  unify(formal: Type, actual: Type): void {
    if (!(formal.flags & Holds.TypeVar)) return;
    const shape = exactTupleOf(formal);
    const isBareVariadic = shape?.prefix.length === 0 && shape.suffix.length === 0;
    const variable = isBareVariadic && isTypeVarTuple(shape.variable) ? shape.variable! : formal;
    if (variable.kind === "typevar") {
      const at = indexOfVariable(this.context, variable);
      if (at >= 0) this.solved[at] ??= actual;
      return;
    }
    const formalClass = classOfInstance(formal);
    const actualClass = classOfInstance(resolveAlias(actual));
    if (!formalClass || !actualClass || originOf(formalClass) !== originOf(actualClass)) return;
    const formals = specializationOf(formalClass);
    const actuals = specializationOf(actualClass);
    if (!formals || !actuals || actuals.materialization) return;
    if (formals.tuple && actuals.tuple && !formals.tuple.variable) {
      const elements = actuals.tuple.prefix;
      if (elements.length === formals.tuple.prefix.length)
        formals.tuple.prefix.forEach((each, at) => this.unify(each, elements[at]));
      return;
    }
    formals.types.forEach((each, at) => {
      if (!this.exactOnly || semantics.varianceOf(formals.context.variables[at]) === "invariant")
        this.unify(each, actuals.types[at]);
    });
  }
}
