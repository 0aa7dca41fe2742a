const ANSI_CODES = {
  fatal: "1;91",
  error: "1;91",
  warning: "1;33",
  info: "1;94",
  help: "1;96",
  gutter: "1;94",
  bold: "1",
  added: "32",
  removed: "31",
};

export type Style = keyof typeof ANSI_CODES;
export type Paint = (style: Style | undefined, text: string) => string;

export function painter(color: boolean | undefined): Paint {
  return (style, text) =>
    color && style && text ? `\x1b[${ANSI_CODES[style]}m${text}\x1b[0m` : text;
}

/** Replaces what would move the cursor, or reorder text, in a terminal. */
export function printable(text: string): string {
  return text
    .replaceAll("\t", "    ")
    .replace(/[^\n\P{Cc}]|[\u202a-\u202e\u2066-\u2069]/gu, (char) =>
      char < " " ? String.fromCharCode(0x2400 + char.charCodeAt(0)) : "\ufffd",
    );
}
