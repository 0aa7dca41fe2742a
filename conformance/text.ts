import stringWidth from "string-width";

/** Text from a report on one line, with nothing that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}

/** Aligned columns: the first to the left, and the others, which hold figures, to the right. */
export function textTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, n) => Math.max(...rows.map((row) => stringWidth(row[n]))));
  const pad = (cell: string, n: number): string => {
    const space = " ".repeat(widths[n] - stringWidth(cell));
    return n === 0 ? cell + space : space + cell;
  };
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

export function checkerLabel(checker: { name: string; version: string; stored?: boolean }): string {
  return printable(`${checker.name} ${checker.version}${checker.stored ? " (stored)" : ""}`);
}
