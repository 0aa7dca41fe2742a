import type { TextRange } from "../text/range.js";
import { UNKNOWN } from "../types/atoms.js";
import type { Type } from "../types/model.js";

export type ArgumentKind = "positional" | "keyword" | "starred" | "double-starred";

export interface Argument {
  readonly kind: ArgumentKind;
  readonly name: string | undefined;
  /** Where diagnostics point: the whole of `name=value` or `*values`. */
  readonly node: TextRange | undefined;
  /** For `*` and `**`, the type of the value that is unpacked. Meaningless if `infer` is set. */
  readonly type: Type;
  /** For `**`, the keys whose values are known better than the mapping's type says. */
  readonly items: ReadonlyMap<string, Type> | undefined;
  /** Set for an expression whose type may depend on the parameter that it is passed to. */
  readonly infer: ((expected: Type | undefined) => Type) | undefined;
}

export function argument(type: Type, options?: Partial<Omit<Argument, "type">>): Argument {
  return {
    kind: options?.kind ?? (options?.name === undefined ? "positional" : "keyword"),
    name: options?.name,
    node: options?.node,
    type,
    items: options?.items,
    infer: options?.infer,
  };
}

export function contextualArgument(
  infer: (expected: Type | undefined) => Type,
  options: Pick<Argument, "name" | "node">,
): Argument {
  return argument(UNKNOWN, { name: options.name, node: options.node, infer });
}

export function typeOfArgument(arg: Argument, expected?: Type): Type {
  return arg.infer ? arg.infer(expected) : arg.type;
}

/** The same argument with a fixed type. */
export function withArgumentType(arg: Argument, type: Type): Argument {
  return argument(type, { kind: arg.kind, name: arg.name, node: arg.node });
}

export function isUnpacking(arg: Argument): boolean {
  return arg.kind === "starred" || arg.kind === "double-starred";
}
