import { UNKNOWN } from "../types/atoms.js";
import { type KnownClassName, knownInstance } from "../types/known-classes.js";
import type { Type } from "../types/model.js";
import { fixedTuple, homogeneousTuple } from "../types/tuples.js";

/** A longer run of one code would make a tuple type that nobody can read. */
const MAX_REPETITIONS = 32;

const CLASSES_BY_CODES: readonly (readonly [string, KnownClassName])[] = [
  ["bBhHiIlLqQnNP", "int"],
  ["csp", "bytes"],
  ["?", "bool"],
  ["efd", "float"],
  ["FD", "complex"],
];

/** What `struct.unpack` returns for a format. Undefined if the format is not valid. */
export function unpackedTypeOf(format: string): Type | undefined {
  const elements: Type[] = [];
  for (const [, digits, code] of format.replace(/^[@=<>!]/, "").matchAll(/\s*(\d*)([^\s]|$)/g)) {
    if (code === "" && digits === "") break;
    if (code === "x") continue;
    const cls =
      code === "" ? undefined : CLASSES_BY_CODES.find(([codes]) => codes.includes(code))?.[1];
    if (!cls) return undefined;
    // Before `s` and `p`, the number is the length of one string.
    const count = digits === "" || code === "s" || code === "p" ? 1 : Number(digits);
    if (count > MAX_REPETITIONS) return homogeneousTuple(UNKNOWN);
    elements.push(...Array<Type>(count).fill(knownInstance(cls)));
  }
  return fixedTuple(elements);
}
