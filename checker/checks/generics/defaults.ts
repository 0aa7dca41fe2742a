import { defaultOf, hasDefault } from "../../infer/generics/index.js";
import { enumerate } from "../../infer/generics/bracket-checks.js";
import { collectTypeVars } from "../../types/mapper.js";
import type { TypeVarType } from "../../types/model.js";

export const ORDER_HEADLINE =
  "Type parameters without defaults cannot follow type parameters with defaults";

export interface Misordered {
  readonly defaulted: TypeVarType;
  readonly required: readonly TypeVarType[];
  readonly label: string;
  readonly concise: string;
}

/** The variables without a default that come after one that has. */
export function misorderedDefaults(variables: readonly TypeVarType[]): Misordered | undefined {
  const at = variables.findIndex(({ declaration }) => hasDefault(declaration));
  const required = variables.slice(at + 1).filter((each) => !hasDefault(each.declaration));
  if (at < 0 || required.length === 0) return undefined;
  const names = required.map(({ declaration }) => `\`${declaration.name}\``);
  return {
    defaulted: variables[at],
    required,
    label:
      names.length === 1
        ? `Type variable ${names[0]} does not have a default`
        : `Type variables ${enumerate(names)} do not have defaults`,
    concise: `Type parameter ${names[0]} without a default cannot follow earlier parameter \`${variables[at].declaration.name}\` with a default`,
  };
}

export interface StrayReference {
  readonly variable: TypeVarType;
  readonly referenced: TypeVarType;
  /** It is one of the same variables, but not an earlier one. */
  readonly isLater: boolean;
}

/** The defaults that mention anything but an earlier variable of the same list. */
export function strayReferences(variables: readonly TypeVarType[]): StrayReference[] {
  const positionOf = (other: TypeVarType): number =>
    variables.findIndex(({ declaration }) => declaration === other.declaration);
  return variables.flatMap((variable, at) => {
    const fallback = defaultOf(variable);
    const referenced =
      fallback &&
      collectTypeVars(fallback).find((other) => positionOf(other) < 0 || positionOf(other) > at);
    return referenced ? [{ variable, referenced, isLater: positionOf(referenced) > at }] : [];
  });
}
