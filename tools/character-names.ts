import { unicodeAliases, unicodeBaseName, unicodeType } from "unicode-name";

/** The planes that hold named characters. */
const PLANES = [0, 1, 2, 3, 14];
const PLANE_SIZE = 0x10000;

function hex(code: number): string {
  return code.toString(16).toUpperCase().padStart(4, "0");
}

/** Unicode's names and aliases, in the form that `checker/syntax/lexer/character-names.ts` reads. */
export function characterNameTable(): string {
  const lines: string[] = [];
  const runs: { prefix: string; first: number; last: number }[] = [];
  for (const plane of PLANES) {
    for (let code = plane * PLANE_SIZE; code < (plane + 1) * PLANE_SIZE; code++) {
      if (unicodeType(code) === "Reserved") continue;
      const name = unicodeBaseName(code);
      const digits = hex(code);
      if (name?.endsWith(`-${digits}`)) {
        const prefix = name.slice(0, -digits.length);
        const run = runs.at(-1);
        if (run?.prefix === prefix && run.last === code - 1) run.last = code;
        else runs.push({ prefix, first: code, last: code });
      } else {
        const aliases = Object.values(unicodeAliases(code) ?? {}).flat();
        for (const each of name ? [name, ...aliases] : aliases) lines.push(`${each};${digits}`);
      }
    }
  }
  return [
    ...lines,
    ...runs.map(({ prefix, first, last }) => `${prefix};${hex(first)};${hex(last)}`),
  ].join("\n");
}
