import { constantId, interner, key } from "../query/intern.js";
import { defineTable, newId } from "../query/store.js";
import { instanceOf } from "./classes.js";
import { knownInstance } from "./known-classes.js";
import type {
  BoolLiteralType,
  BytesLiteralType,
  ClassLiteral,
  EnumLiteralType,
  IntLiteralType,
  LiteralStringType,
  LiteralType,
  StrLiteralType,
  Truthiness,
  Type,
} from "./model.js";

function literalsOf<T extends LiteralType>(
  kind: T["kind"],
): (value: T["value"], promotable?: boolean) => T {
  const promotableTable = defineTable<T["value"], T>();
  const fixedTable = defineTable<T["value"], T>();
  return (value, promotable = true) => {
    const table = (promotable ? promotableTable : fixedTable)(false);
    let type = table.get(value);
    if (type === undefined)
      table.set(value, (type = { kind, id: newId(false), flags: 0, value, promotable } as T));
    return type;
  };
}

const internInt = literalsOf<IntLiteralType>("int-literal");
export const strLiteral = literalsOf<StrLiteralType>("str-literal");
export const bytesLiteral = literalsOf<BytesLiteralType>("bytes-literal");

/** Integers outside 64 bits are plain `int`s, which bounds the cost of folding constants. */
export function intLiteral(value: number | bigint, promotable = true): Type {
  // Adding zero turns -0 into 0.
  if (typeof value === "number") return internInt(value + 0, promotable);
  if (BigInt.asIntN(64, value) !== value) return knownInstance("int");
  return internInt(Number.isSafeInteger(Number(value)) ? Number(value) : value, promotable);
}

function bool(value: boolean, promotable: boolean): BoolLiteralType {
  return { kind: "bool-literal", id: constantId(), flags: 0, value, promotable };
}

export const TRUE = bool(true, true);
export const FALSE = bool(false, true);
const FIXED_TRUE = bool(true, false);
const FIXED_FALSE = bool(false, false);

export function boolLiteral(value: boolean, promotable = true): BoolLiteralType {
  if (promotable) return value ? TRUE : FALSE;
  return value ? FIXED_TRUE : FIXED_FALSE;
}

export function boolOfTruthiness(truthiness: Truthiness): Type {
  return truthiness === "ambiguous" ? knownInstance("bool") : boolLiteral(truthiness === "true");
}

/** `LiteralString` as an annotation gives it. */
export const LITERAL_STRING: LiteralStringType = {
  kind: "literal-string",
  id: constantId(),
  flags: 0,
  promotable: false,
};
/** `LiteralString` as an f-string or a concatenation gives it. */
export const INFERRED_LITERAL_STRING: LiteralStringType = {
  kind: "literal-string",
  id: constantId(),
  flags: 0,
  promotable: true,
};

const internEnumLiteral = interner<EnumLiteralType>();

export function enumLiteral(cls: ClassLiteral, member: string, promotable = true): EnumLiteralType {
  return internEnumLiteral(key().ref(cls).tag(member).tag(promotable), (id) => ({
    kind: "enum-literal",
    id,
    flags: 0,
    value: member,
    promotable,
    cls,
  }));
}

export function isLiteral(type: Type): type is LiteralType {
  const kind = type.kind;
  return (
    kind === "str-literal" ||
    kind === "int-literal" ||
    kind === "bool-literal" ||
    kind === "enum-literal" ||
    kind === "bytes-literal"
  );
}

/** Whether two literals have the same value, promotable or not. */
export function isSameLiteral(left: LiteralType, right: LiteralType): boolean {
  if (left.kind !== right.kind || left.value !== right.value) return false;
  return left.kind !== "enum-literal" || left.cls === (right as EnumLiteralType).cls;
}

export function withPromotable(type: LiteralType | LiteralStringType, promotable: boolean): Type {
  if (type.promotable === promotable) return type;
  switch (type.kind) {
    case "int-literal":
      return internInt(type.value, promotable);
    case "bool-literal":
      return boolLiteral(type.value, promotable);
    case "str-literal":
      return strLiteral(type.value, promotable);
    case "bytes-literal":
      return bytesLiteral(type.value, promotable);
    case "enum-literal":
      return enumLiteral(type.cls, type.value, promotable);
    case "literal-string":
      return promotable ? INFERRED_LITERAL_STRING : LITERAL_STRING;
  }
}

/** `int` for `Literal[1]`, `Color` for `Literal[Color.RED]`. */
export function literalFallback(type: LiteralType | LiteralStringType): Type {
  switch (type.kind) {
    case "int-literal":
      return knownInstance("int");
    case "bool-literal":
      return knownInstance("bool");
    case "str-literal":
    case "literal-string":
      return knownInstance("str");
    case "bytes-literal":
      return knownInstance("bytes");
    case "enum-literal":
      return instanceOf(type.cls);
  }
}
