import { INFERRED_LITERAL_STRING, isLiteral, literalFallback } from "../../types/literals.js";
import type { Type } from "../../types/model.js";
import { mapUnion, membersOf } from "../../types/union.js";

/** An operator is applied to each pair of union members. Past this many, literals give way to their classes. */
const MAX_LITERAL_PAIRS = 256;

/** Past this many pairs even so, the operation is not checked. */
const MAX_OPERAND_PAIRS = 16_384;

function pairCount(left: Type, right: Type): number {
  return membersOf(left).length * membersOf(right).length;
}

function widenLiterals(type: Type): Type {
  if (type.kind !== "union") return type;
  return mapUnion(type, (member) => {
    if (member.kind === "str-literal") return INFERRED_LITERAL_STRING;
    return isLiteral(member) ? literalFallback(member) : member;
  });
}

/** The operands, widened if they make too many pairs. Undefined if that is not enough. */
export function affordableOperands(left: Type, right: Type): readonly [Type, Type] | undefined {
  if (pairCount(left, right) <= MAX_LITERAL_PAIRS) return [left, right];
  const widened = [widenLiterals(left), widenLiterals(right)] as const;
  return pairCount(...widened) <= MAX_OPERAND_PAIRS ? widened : undefined;
}
