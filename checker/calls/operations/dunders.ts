import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { memberOf } from "../../members/index.js";
import { isEquivalentTo } from "../../relations/index.js";
import type { TextRange } from "../../text/range.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { show } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import { type Lookup, Policy } from "../../types/lookup.js";
import type { FunctionType, Type, TypeVarType } from "../../types/model.js";
import { boundsOf } from "../../types/typevars.js";
import { union } from "../../types/union.js";
import { argument, callDunder, type DunderResult } from "../index.js";

/** Reports why an operation failed. Operations stay silent until a caller asks. */
export type Report = (cx: Reporter, range: TextRange) => void;

/** How an implicit call of a special method went. */
export type DunderFault =
  "missing" | "possibly-missing" | "not-callable" | "possibly-not-callable" | "binding";

export function callWith(receiver: Type, name: string, ...types: readonly Type[]): DunderResult {
  return callDunder(
    receiver,
    name,
    types.map((type) => argument(type)),
  );
}

export function faultOf(result: DunderResult): DunderFault | undefined {
  if (result.status === "ok") return undefined;
  return result.status === "failed" ? (result.call?.error ?? "binding") : result.status;
}

/** What the call gives, unless there is nothing to call. */
export function usableReturnOf(result: DunderResult): Type | undefined {
  return faultOf(result) === "not-callable" ? undefined : result.returnType;
}

export function dunderLookup(receiver: Type, name: string): Lookup {
  return memberOf(receiver, name, Policy.NoInstanceFallback | Policy.NoGetattr);
}

export function dunderTypeOf(receiver: Type, name: string): Type {
  return dunderLookup(receiver, name).type ?? UNKNOWN;
}

export function dunderFunctionOf(receiver: Type, name: string): FunctionType | undefined {
  const method = dunderTypeOf(receiver, name);
  if (method.kind === "bound-method") return method.fn;
  return method.kind === "function" ? method : undefined;
}

/** Adds a note for each member of a union that lacks some of the methods. */
export function noteMembersLacking(diagnostic: Diagnostic, type: Type, ...names: string[]): void {
  const resolved = resolveAlias(type);
  if (resolved.kind !== "union") return;
  for (const member of resolved.members) {
    const lacking = names.filter((name) => !dunderLookup(member, name).type);
    if (lacking.length === 0) continue;
    const list = lacking.map((name) => `\`${name}\``).join(" or ");
    diagnostic.info(`\`${show(member)}\` does not implement ${list}`);
  }
}

export function constraintsOf(type: Type): readonly Type[] | undefined {
  return type.kind === "typevar" ? boundsOf(type).constraints : undefined;
}

/** If an operation maps each constraint of `T` to itself, it maps `T` to `T`. */
export function joinOverConstraints(variable: TypeVarType, results: readonly Type[]): Type {
  const constraints = constraintsOf(variable)!;
  const isPreserved = results.every((result, at) => isEquivalentTo(result, constraints[at]));
  return isPreserved ? variable : union(results);
}
