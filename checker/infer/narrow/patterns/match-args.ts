/** Where the positional subpatterns of a class pattern get their values. */
import { inheritsKnownClass, memberOf } from "../../../members/index.js";
import { resolveAlias } from "../../../types/aliases.js";
import type { KnownClassName } from "../../../types/known-classes.js";
import type { ClassLiteral, Type } from "../../../types/model.js";
import { exactTupleOf } from "../../../types/tuples.js";

/** `int(x)` binds the subject itself. */
const SELF_MATCHING: readonly KnownClassName[] = [
  "bytearray",
  "bytes",
  "dict",
  "float",
  "frozenset",
  "int",
  "list",
  "set",
  "str",
  "tuple",
];

export type MatchArgs =
  | { readonly kind: "self" | "missing" | "possibly-missing" }
  /** `names` has each attribute's name, where it is known, if the value is a tuple of fixed length. */
  | {
      readonly kind: "defined";
      readonly type: Type;
      readonly names: readonly (string | undefined)[] | undefined;
    };

export function matchArgsOf(cls: ClassLiteral): MatchArgs {
  const lookup = memberOf(cls, "__match_args__");
  if (!lookup.type)
    return {
      kind: SELF_MATCHING.some((name) => inheritsKnownClass(cls, name)) ? "self" : "missing",
    };
  if (lookup.possiblyUndefined) return { kind: "possibly-missing" };
  const type = resolveAlias(lookup.type);
  const shape = exactTupleOf(type);
  const names =
    shape && !shape.variable
      ? shape.prefix
          .map(resolveAlias)
          .map((each) => (each.kind === "str-literal" ? each.value : undefined))
      : undefined;
  return { kind: "defined", type, names };
}
