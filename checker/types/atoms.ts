import { constantId } from "../query/intern.js";
import {
  type DynamicType,
  Holds,
  type NeverType,
  type Truthiness,
  type TruthinessType,
  type Type,
} from "./model.js";

function dynamic(name: DynamicType["name"], flags: number = Holds.Dynamic): DynamicType {
  return { kind: "dynamic", id: constantId(), flags, name };
}

export const ANY = dynamic("Any");
export const UNKNOWN = dynamic("Unknown");
export const UNSOLVED = dynamic("Unsolved");
export const TODO = dynamic("Todo");
export const DIVERGENT = dynamic("Divergent", Holds.Dynamic | Holds.Divergent);
export const NEVER: NeverType = { kind: "never", id: constantId(), flags: 0 };
export const ALWAYS_TRUTHY: TruthinessType = { kind: "always-truthy", id: constantId(), flags: 0 };
export const ALWAYS_FALSY: TruthinessType = { kind: "always-falsy", id: constantId(), flags: 0 };

export function isUnknown(type: Type): boolean {
  return type === UNKNOWN || type === UNSOLVED;
}

export function truthinessOfBoolean(value: boolean): Truthiness {
  return value ? "true" : "false";
}

export function negateTruthiness(truthiness: Truthiness): Truthiness {
  return truthiness === "ambiguous" ? truthiness : truthinessOfBoolean(truthiness === "false");
}
