import { ANY } from "../../types/atoms.js";
import { signaturesOf, signaturesReturnType } from "../../types/callables.js";
import { knownClassOfInstance, knownInstance } from "../../types/known-classes.js";
import { intLiteral, isLiteral, strLiteral } from "../../types/literals.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { type DataType, dataTypeOf, inheritsKnown, userHook } from "./hooks.js";

export function isAuto(type: Type): boolean {
  return knownClassOfInstance(type) === "auto";
}

function integerOf(type: Type): bigint | undefined {
  return type.kind === "int-literal" || type.kind === "bool-literal"
    ? BigInt(type.value)
    : undefined;
}

/** What the data type's constructor makes of a value. */
export function convertValue(value: Type, dataType: DataType): Type {
  if (dataType === "int") {
    const integer = integerOf(value);
    return integer === undefined ? knownInstance("int") : intLiteral(integer);
  }
  if (dataType !== "str" || value.kind === "str-literal") return value;
  return value.kind === "int-literal" ? strLiteral(String(value.value)) : knownInstance("str");
}

/** Gives each `auto()` its value, from the values before it. */
export class AutoValues {
  private readonly generator: Type | undefined;
  private readonly dataType: DataType;
  /** The greatest integer so far; null once a value is not a known integer. */
  private greatest: bigint | null | undefined = undefined;

  constructor(private readonly cls: ClassLiteral) {
    this.generator = userHook(cls, "_generate_next_value_");
    this.dataType = dataTypeOf(cls);
  }

  get isCustom(): boolean {
    return this.generator !== undefined;
  }

  note(value: Type): void {
    const integer = integerOf(value);
    if (integer === undefined) this.greatest = null;
    else if (this.greatest !== null && (this.greatest === undefined || integer > this.greatest))
      this.greatest = integer;
  }

  next(name: string): Type {
    const { cls, generator, dataType } = this;
    if (generator)
      return generator.kind === "function" ? signaturesReturnType(signaturesOf(generator)) : ANY;
    if (inheritsKnown(cls, "StrEnum")) return strLiteral(name.toLowerCase());
    if (dataType === "str") return knownInstance("str");
    if (dataType === "other-builtin" || dataType === "user") return ANY;
    if (this.greatest === null) return knownInstance("int");
    return intLiteral(
      successor(
        this.greatest === undefined || this.greatest >= 0n ? this.greatest : 0n,
        inheritsKnown(cls, "Flag"),
      ),
    );
  }
}

/** The next integer, or for flags the next bit. */
export function successor(last: bigint | undefined, isFlag: boolean): bigint {
  if (last === undefined) return 1n;
  if (!isFlag) return last + 1n;
  return last <= 0n ? 1n : 1n << BigInt(last.toString(2).length);
}

/** Equal values, which make the later member an alias, have equal keys. Undefined if it is not known. */
export function valueKey(value: Type): string | undefined {
  const integer = integerOf(value);
  if (integer !== undefined) return String(integer);
  return isLiteral(value) && value.kind !== "enum-literal"
    ? `${value.kind}:${value.value}`
    : undefined;
}
