import { resolveAlias } from "../../types/aliases.js";
import { callableType } from "../../types/callables.js";
import { genericContext, identityArgumentFor, mergeContexts } from "../../types/generics.js";
import { collectTypeVars, mapType } from "../../types/mapper.js";
import { type CallableType, Holds, type Type, type TypeVarType } from "../../types/model.js";
import { type Signature, updateSignature } from "../../types/signature.js";
import { substituteSignatures } from "../../types/substitute.js";
import { isSelf, typeVarDeclaration, updateTypeVar } from "../../types/typevars.js";

/**
 * A variable that appears only inside one `Callable` of the return type belongs to that callable:
 * `def factory() -> Callable[[T], T]` is not generic, but returns a generic function.
 */
export function rescopeReturnedCallables(original: Signature): Signature {
  const { context, returnType, parameters } = original;
  if (!context || !(returnType.flags & Holds.TypeVar)) return original;
  const inParameters = collectTypeVars(...parameters.map(({ type }) => type));
  const candidates = context.variables.filter(
    (each) => !isSelf(each) && !inParameters.includes(each),
  );
  if (candidates.length === 0) return original;

  const callables: CallableType[] = [];
  const outside: Type[] = [];
  mapOutermostCallables(returnType, (callable) => (callables.push(callable), callable), outside);
  const usersOf = (variable: TypeVarType): CallableType[] =>
    callables.filter((callable) => collectTypeVars(callable).includes(variable));
  const moved = candidates.filter(
    (each) => !outside.includes(each) && new Set(usersOf(each)).size === 1,
  );
  if (moved.length === 0) return original;
  return updateSignature(original, {
    context: genericContext(context.variables.filter((each) => !moved.includes(each))),
    returnType: mapOutermostCallables(returnType, (callable) =>
      makeGeneric(
        callable,
        moved.filter((each) => usersOf(each).includes(callable)),
      ),
    ),
  });
}

/** The variables that stand outside any callable are added to `outside`. */
function mapOutermostCallables(
  type: Type,
  map: (callable: CallableType) => Type,
  outside: Type[] = [],
): Type {
  return mapType(type, {
    interest: Holds.TypeVar,
    visit(part) {
      if (part.kind === "typevar") outside.push(part.identity);
      const resolved = part.kind === "alias" ? resolveAlias(part) : part;
      if (resolved.kind !== "callable" || resolved.form === "parameters") return undefined;
      const mapped = map(resolved);
      return mapped === resolved ? part : mapped;
    },
  });
}

function makeGeneric(callable: CallableType, variables: readonly TypeVarType[]): Type {
  if (variables.length === 0) return callable;
  const renamed = variables.map((variable) =>
    updateTypeVar(variable, {
      declaration: typeVarDeclaration({
        ...variable.declaration,
        name: `${variable.declaration.name}'return`,
      }),
    }),
  );
  const signatures = substituteSignatures(callable.signatures, (variable) => {
    const copy = renamed[variables.indexOf(variable)];
    return copy && identityArgumentFor(copy);
  });
  return callableType(
    signatures.map((each) =>
      updateSignature(each, { context: mergeContexts(each.context, genericContext(renamed)) }),
    ),
    callable.form,
  );
}
