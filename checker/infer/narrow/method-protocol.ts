import { callableType } from "../../types/callables.js";
import { objectType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { parameter, signature } from "../../types/signature.js";
import { synthesizedProtocol } from "../../types/structural.js";

export interface Overload {
  readonly takes: readonly Type[];
  readonly returns: Type;
}

/** A protocol of methods that take their arguments by position. */
export function protocolOfMethods(methods: Readonly<Record<string, readonly Overload[]>>): Type {
  const members = Object.entries(methods).map(([name, overloads]) => {
    const signatures = overloads.map(({ takes, returns }) =>
      signature({
        parameters: [
          parameter("positional-only", "self", objectType(), { annotated: false }),
          ...takes.map((type) => parameter("positional-only", undefined, type)),
        ],
        returnType: returns,
      }),
    );
    return [name, { form: "method", type: callableType(signatures, "function") }] as const;
  });
  return synthesizedProtocol(new Map(members));
}
