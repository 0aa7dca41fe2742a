import { typeArgumentsFromContext } from "../../calls/index.js";
import { baseSpecialization } from "../../members/index.js";
import { query2 } from "../../query/query.js";
import { isAssignableTo, varianceIn } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER, UNKNOWN, UNSOLVED } from "../../types/atoms.js";
import {
  classOfInstance,
  genericAlias,
  identitySpecialized,
  instanceOf,
  originOf,
} from "../../types/classes.js";
import { specialization } from "../../types/generics.js";
import { someType } from "../../types/mapper.js";
import { type ClassLiteral, Holds, type Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { membersOf } from "../../types/union.js";
import type { Inference } from "../context.js";

/** What an expected type says about one type argument of a display. */
export interface ElementContext {
  readonly type: Type;
  /** The argument must be this very type, as under `list[T]`; under `Sequence[T]` a subtype will do. */
  readonly isExact: boolean;
}

export interface DisplayContext {
  /** The member of the expected type that the display could be. */
  readonly target: Type;
  readonly elements: readonly (ElementContext | undefined)[];
}

export function hasUnsolved(type: Type): boolean {
  return someType(type, (each) => each === UNSOLVED, Holds.Dynamic);
}

function isExactUnder(cls: ClassLiteral, at: number, target: Type): boolean {
  const context = semantics.genericContextOf(cls)!;
  const targetClass = classOfInstance(target);
  const base = targetClass && baseSpecialization(identitySpecialized(cls), originOf(targetClass));
  if (base) return varianceIn(instanceOf(base), context.variables[at]) !== "covariant";
  const types = context.variables.map((_, index) => (index === at ? NEVER : UNKNOWN));
  return !isAssignableTo(instanceOf(genericAlias(cls, specialization(context, types))), target);
}

/** The ways in which an instance of `cls` could be of the expected type. */
export const displayContexts: (cls: ClassLiteral, expected: Type) => readonly DisplayContext[] =
  query2(
    (cls: ClassLiteral, expected: Type) =>
      membersOf(resolveAlias(expected)).flatMap((member): DisplayContext[] => {
        const targets = member.kind === "intersection" ? member.positive : [member];
        for (const target of targets) {
          const types =
            target.kind === "dynamic" ? undefined : typeArgumentsFromContext(cls, target);
          if (!types?.some((type) => type !== undefined)) continue;
          const elements = types.map(
            (type, at) => type && { type, isExact: isExactUnder(cls, at, target) },
          );
          return [{ target, elements }];
        }
        return [];
      }),
    { initial: () => [] },
  );

/** Infers under the first context that the result then fits, or else under none. */
export function inferUnderBest<Context extends { readonly target: Type }>(
  cx: Inference,
  contexts: readonly Context[],
  infer: (cx: Inference, context: Context | undefined) => Type,
): Type {
  if (contexts.length <= 1) return infer(cx, contexts[0]);
  for (const context of contexts) {
    const trial = cx.speculate();
    const type = infer(trial, context);
    if (!isAssignableTo(type, context.target)) continue;
    trial.commit();
    return type;
  }
  return infer(cx, undefined);
}
