import { query2 } from "../../query/query.js";
import { identityArgumentFor, indexOfVariable } from "../../types/generics.js";
import { someType } from "../../types/mapper.js";
import { type GenericContext, Holds, type Type } from "../../types/model.js";
import type { Signature } from "../../types/signature.js";
import { substituteSignatures } from "../../types/substitute.js";
import { updateTypeVar } from "../../types/typevars.js";

/** The freshness of a class's variables while its constructor solves them. */
export const CONSTRUCTOR_FRESHNESS = 1;
/** The freshness of a function's variables in a call whose arguments mention them. */
const CALL_FRESHNESS = 2;

const freshened = query2(
  (original: Signature, freshness: number): Signature => {
    const context = original.context!;
    return substituteSignatures([original], (variable) => {
      const own = context.variables[indexOfVariable(context, variable)];
      if (!own || own.freshness === CONSTRUCTOR_FRESHNESS) return undefined;
      return identityArgumentFor(updateTypeVar(own, { freshness }));
    })[0];
  },
  { initial: (original) => original },
);

export function mentionsAny(type: Type, context: GenericContext): boolean {
  if (!(type.flags & Holds.TypeVar)) return false;
  return someType(
    type,
    (each) => each.kind === "typevar" && indexOfVariable(context, each) >= 0,
    Holds.TypeVar,
  );
}

/** In a recursive call, the `T` that is being solved is not the `T` of the arguments. */
export function freshen(original: Signature): Signature {
  const highest = Math.max(...original.context!.variables.map((each) => each.freshness + 1));
  return freshened(original, Math.max(highest, CALL_FRESHNESS));
}
