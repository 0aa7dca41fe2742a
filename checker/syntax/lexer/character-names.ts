/**
 * The build packs Unicode's names beside the stubs, under this path. Each line is `NAME;CODE`, or
 * `PREFIX-;FIRST;LAST` for a run of characters that are named after their codes, in hexadecimal.
 */
export const CHARACTER_NAMES_PATH = "unicode/names.txt";

let readTable: (() => string) | undefined;
/** It starts with a line break. A search of it is far quicker than parsing its 40,000 lines. */
let table: string | undefined;
const codes = new Map<string, number>();

/** `read` is called when the first `\N{NAME}` is met, which most runs never do. */
export function provideCharacterNames(read: () => string): void {
  readTable = read;
}

/** Undefined for a name that Unicode lacks. With no table, every name stands for U+FFFD. */
export function characterNamed(name: string): string | undefined {
  if (!readTable) return "\ufffd";
  table ??= "\n" + readTable();
  const key = name.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
  const code = codes.get(key) ?? codeIn(table, key);
  if (code === undefined) return undefined;
  codes.set(key, code);
  return String.fromCodePoint(code);
}

function codeIn(text: string, name: string): number | undefined {
  if (/[;\n]/.test(name)) return undefined;
  const [own] = rowsOf(text, name);
  if (own?.length === 1) return own[0];
  const [, prefix, digits] = /^(.*-)([\dA-F]{4,5})$/.exec(name) ?? [];
  const code = parseInt(digits, 16);
  return prefix && rowsOf(text, prefix).some(([first, last]) => first <= code && code <= last)
    ? code
    : undefined;
}

/** The numbers on each line that has this name. */
function rowsOf(text: string, name: string): number[][] {
  const start = `\n${name};`;
  const rows: number[][] = [];
  for (let at = text.indexOf(start); at >= 0; at = text.indexOf(start, at + 1)) {
    const end = text.indexOf("\n", at + 1);
    const fields = text.slice(at + start.length, end < 0 ? undefined : end).split(";");
    rows.push(fields.map((field) => parseInt(field, 16)));
  }
  return rows;
}
