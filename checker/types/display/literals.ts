const ESCAPES: Record<string, string> = {
  "\\": "\\\\",
  '"': '\\"',
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\0": "\\0",
};

export function quoteString(value: string): string {
  const escape = (character: string): string =>
    ESCAPES[character] ?? `\\u{${character.codePointAt(0)!.toString(16)}}`;
  return `"${value.replace(/[\\"\p{C}\p{Zl}\p{Zp}]|(?! )\p{Zs}/gu, escape)}"`;
}

export function quoteBytes(value: string): string {
  const escape = (character: string): string =>
    (character === "\0" ? undefined : ESCAPES[character]) ??
    `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `b"${value.replace(/[\\"]|[^ -~]/g, escape)}"`;
}
