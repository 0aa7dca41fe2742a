/**
 * The build packs Unicode's names beside the stubs, under this path. Each line is `NAME;CODE`, or
 * `PREFIX-;FIRST;LAST` for a run of characters that are named after their codes, in hexadecimal.
 */
export const CHARACTER_NAMES_PATH = "unicode/names.txt";

interface NameTable {
  readonly codes: Map<string, number>;
  readonly runs: { readonly prefix: string; readonly first: number; readonly last: number }[];
}

let readTable: (() => string) | undefined;
let table: NameTable | undefined;

/** `read` is called when the first `\N{NAME}` is met, which most runs never do. */
export function provideCharacterNames(read: () => string): void {
  readTable = read;
}

/** Undefined for a name that Unicode lacks. With no table, every name stands for U+FFFD. */
export function characterNamed(name: string): string | undefined {
  if (!readTable) return "\ufffd";
  table ??= parseTable(readTable());
  const key = name.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
  const code = table.codes.get(key) ?? codeInRun(table, key);
  return code === undefined ? undefined : String.fromCodePoint(code);
}

function codeInRun({ runs }: NameTable, name: string): number | undefined {
  const [, prefix, digits] = /^(.*-)([\dA-F]{4,5})$/.exec(name) ?? [];
  const code = parseInt(digits, 16);
  return runs.some((run) => run.prefix === prefix && run.first <= code && code <= run.last)
    ? code
    : undefined;
}

function parseTable(text: string): NameTable {
  const parsed: NameTable = { codes: new Map(), runs: [] };
  for (const line of text.split("\n")) {
    const [name, first, last] = line.split(";");
    if (last === undefined) parsed.codes.set(name, parseInt(first, 16));
    else parsed.runs.push({ prefix: name, first: parseInt(first, 16), last: parseInt(last, 16) });
  }
  return parsed;
}
