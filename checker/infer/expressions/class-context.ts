import { asCallables, solveTypeVars } from "../../calls/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { genericAlias, identitySpecialized } from "../../types/classes.js";
import { specialization } from "../../types/generics.js";
import { collectTypeVars } from "../../types/mapper.js";
import { type ClassLiteral, Holds, type Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { membersOf } from "../../types/union.js";

/** A bare `list` where a `Callable[[], list[str]]` is expected means `list[str]`. */
export function specializeClassByContext(cls: ClassLiteral, expected: Type): Type {
  const callables = membersOf(resolveAlias(expected)).filter((each) => each.kind === "callable");
  if (callables.length !== 1 || cls.known === "tuple") return cls;
  const [signature] = callables[0].signatures;
  if (signature.context) return cls;
  const wanted = resolveAlias(signature.returnType);
  const context = semantics.genericContextOf(cls);
  if (!context || wanted.kind === "dynamic" || wanted.kind === "union") return cls;
  const constructed = asCallables(identitySpecialized(cls))?.[0]?.signatures[0]?.returnType;
  if (!constructed) return cls;
  const mentioned = collectTypeVars(constructed);
  if (!context.variables.every((variable) => mentioned.includes(variable))) return cls;
  const types = solveTypeVars(context, [{ formal: constructed, actual: wanted }]);
  const isSolved = (type: Type | undefined): type is Type =>
    type !== undefined && !(type.flags & Holds.Dynamic);
  return types.every(isSolved) ? genericAlias(cls, specialization(context, types)) : cls;
}
