import { query2 } from "../../query/query.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNSOLVED } from "../../types/atoms.js";
import { classOfInstance, identitySpecialized, instanceOf } from "../../types/classes.js";
import type { ClassLiteral, GenericContext, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { updateTypeVar } from "../../types/typevars.js";
import { genericContext, identityArgumentFor, indexOfVariable } from "../../types/generics.js";
import { substitute } from "../../types/substitute.js";
import { filterUnion, membersOf } from "../../types/union.js";
import { collect } from "./collect.js";
import { Evidence } from "./evidence.js";
import { holdsUnsolved, type Solution, solve } from "./solve.js";

/** What the type expected of a call says about each of its variables. */
export interface Expectation {
  /** Values that guide the inference of the arguments. */
  readonly hints: Solution;
  /** Values that the result needs, as `list[T]` does of `list[object]`. Covariant ones are left out. */
  readonly preferred: Solution;
  /** The known members of a needed value that is itself being solved, as in `list[T | int]`. */
  readonly partial: Solution;
}

export function expectationOf(
  context: GenericContext,
  returnType: Type,
  expected: Type,
): Expectation | undefined {
  const evidence = new Evidence(context);
  collect(evidence, returnType, expected, "contravariant");
  if (evidence.isEmpty) return undefined;
  const values = solve(evidence);
  const hints = values.map((value) => (value === UNSOLVED ? undefined : value));
  const needed = context.variables.map((variable, at) => {
    const bounds = [evidence.bounds, ...evidence.choices.flat()].map((each) =>
      each.get(variable.identity),
    );
    return bounds.some((each) => each?.lower.length) ? hints[at] : undefined;
  });
  return {
    hints,
    preferred: needed.map((value) => (value && !holdsUnsolved(value) ? value : undefined)),
    partial: needed.map((value) => {
      if (!value || !holdsUnsolved(value)) return undefined;
      const known = filterUnion(value, (member) => !holdsUnsolved(member));
      return known.kind === "never" ? undefined : known;
    }),
  };
}

/** The members of an expected union that are each worth trying as the expected type. */
export function narrowingTargetsOf(expected: Type): readonly Type[] {
  const members = membersOf(resolveAlias(expected));
  if (members.length < 2) return [];
  return members.filter((member) => {
    const resolved = resolveAlias(member);
    return (
      resolved.kind === "callable" ||
      resolved.kind === "typed-dict" ||
      classOfInstance(resolved)?.kind === "generic-alias"
    );
  });
}

/** `list` under `Sequence[int]` gives `[int]`. Undefined if the expected type says nothing. */
export const typeArgumentsFromContext: (cls: ClassLiteral, expected: Type) => Solution | undefined =
  query2(
    (cls: ClassLiteral, expected: Type) => {
      const own = semantics.genericContextOf(cls);
      if (!own) return undefined;
      // Copies, since within the class the expected type may mention the variables themselves.
      const copies = own.variables.map((variable) => updateTypeVar(variable, { freshness: 1 }));
      const instance = substitute(instanceOf(identitySpecialized(cls)), (variable) => {
        const copy = copies[indexOfVariable(own, variable)];
        return copy && identityArgumentFor(copy);
      });
      return expectationOf(genericContext(copies)!, instance, expected)?.hints;
    },
    { initial: () => undefined },
  );
