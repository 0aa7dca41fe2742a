import { decodeString } from "./escapes.js";
import { StringFlag } from "./tokens.js";

const LITERAL = /^(\w*)("""|'''|"|')(.*)\2$/s;
const BEFORE_LOW_SURROGATE = /(?<=[\da-fA-F])(?=\\(?:u|U0000)[dD][c-fC-F])/;
const MAY_HIDE_A_PAIR = /[\udc00-\udfff\ufffd]/;

/**
 * The code points of adjacent literals, if they spell two surrogates in a row. A JavaScript string
 * cannot hold those apart, so `value` is then not the string that Python sees.
 */
export function codePointsIfUnlike(value: string, literals: () => string[]): number[] | undefined {
  if (!MAY_HIDE_A_PAIR.test(value)) return undefined;
  const characters = literals().flatMap((literal) => {
    const [, prefix = "", , content = ""] = LITERAL.exec(literal) ?? [];
    const flags = /r/i.test(prefix) ? StringFlag.Raw : 0;
    return content
      .split(BEFORE_LOW_SURROGATE)
      .flatMap((piece) => [...decodeString(piece, flags, () => undefined)]);
  });
  const isSame = characters.join("") === value && characters.length === [...value].length;
  return isSame ? undefined : characters.map((character) => character.codePointAt(0) ?? 0);
}
