import { characterNamed } from "./character-names.js";
import { StringFlag } from "./tokens.js";

export type ReportEscape = (message: string, start: number, end: number) => void;

const SIMPLE_ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\",
  "'": "'",
  '"': '"',
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\n": "",
  "\r": "",
};
const HEX_DIGITS_OF_ESCAPE: Readonly<Record<string, number>> = { x: 2, u: 4, U: 8 };
const LAST_CODE_POINT = 0x10ffff;
const NEEDS_DECODING = /[\\\r]/;
const SURROGATE_PAIR =
  /\\(?:u|U0000)[dD][89abAB][\da-fA-F]{2}\\(?:u|U0000)[dD][c-fC-F][\da-fA-F]{2}/;
const ESCAPE =
  /\\(?:[0-7]{1,3}|x[\da-fA-F]{0,2}|u[\da-fA-F]{0,4}|U[\da-fA-F]{0,8}|N(?:\{[^}]*\}?)?|\r\n|[^{}])/;
const SPECIAL = new RegExp(
  String.raw`\r\n?|\{\{|\}\}|${SURROGATE_PAIR.source}|${ESCAPE.source}`,
  "g",
);

/** The value of a literal's text. `report` gets offsets into `content`. */
export function decodeString(content: string, flags: number, report: ReportEscape): string {
  const interpolated = (flags & (StringFlag.Format | StringFlag.Template)) !== 0;
  if (!interpolated && !NEEDS_DECODING.test(content)) return content;
  if (flags & StringFlag.Raw) {
    const text = content.replace(/\r\n?/g, "\n");
    return interpolated ? text.replace(/([{}])\1/g, "$1") : text;
  }
  return content.replace(SPECIAL, (match: string, offset: number) => {
    if (match[0] === "\r") return "\n";
    if (match[0] !== "\\") return interpolated ? match[0] : match;
    const isBytes = (flags & StringFlag.Bytes) !== 0;
    // Two surrogates would merge into one character of a JavaScript string.
    if (match[1] !== "N" && SURROGATE_PAIR.test(match)) return isBytes ? match : "\ufffd\ufffd";
    return decodeEscape(match, offset, isBytes, report);
  });
}

function decodeEscape(
  escape: string,
  offset: number,
  isBytes: boolean,
  report: ReportEscape,
): string {
  const letter = escape[1];
  const end = offset + escape.length;
  if (letter in SIMPLE_ESCAPES) return SIMPLE_ESCAPES[letter];
  if (letter >= "0" && letter <= "7") {
    const code = parseInt(escape.slice(1), 8);
    return String.fromCharCode(isBytes ? code & 0xff : code);
  }
  if (isBytes && letter !== "x") return escape;
  if (letter in HEX_DIGITS_OF_ESCAPE) {
    const code = parseInt(escape.slice(2), 16);
    if (escape.length === 2 + HEX_DIGITS_OF_ESCAPE[letter] && code <= LAST_CODE_POINT)
      return String.fromCodePoint(code);
    report("Got unexpected unicode", offset + 2, offset + 2);
  } else if (letter === "N") {
    if (escape.length === 2) report("Missing `{` in Unicode escape sequence", end, end);
    else if (!escape.endsWith("}")) report("Missing `}` in Unicode escape sequence", end, end);
    else {
      const character = characterNamed(escape.slice(3, -1));
      if (character !== undefined) return character;
      report("Got unexpected unicode", offset + 3, end - 1);
    }
  }
  return escape;
}
