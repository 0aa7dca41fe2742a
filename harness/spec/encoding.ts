import { isUtf8 } from "node:buffer";
import { SpecError } from "./model.js";

export type Encoding = "utf-8" | "utf-8-bom" | "utf-16le" | "utf-16be";

export interface DecodedText {
  /** Without its byte order mark, and with its own line ends. */
  readonly text: string;
  readonly encoding: Encoding;
}

const BYTE_ORDER_MARK = "\ufeff";

export function decodeText(content: Uint8Array): DecodedText {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const mark = bytes.length >= 2 ? bytes.readUInt16BE(0) : 0;
  if (mark === 0xfffe || mark === 0xfeff) {
    if (bytes.length % 2 !== 0) throw new SpecError(1, "The file is UTF-16, but is cut short.");
    const units = mark === 0xfffe ? bytes : Buffer.from(bytes).swap16();
    return {
      text: units.toString("utf16le", 2),
      encoding: mark === 0xfffe ? "utf-16le" : "utf-16be",
    };
  }
  if (bytes.includes(0)) {
    throw new SpecError(
      firstLineWhere(bytes, (line) => line.includes(0)),
      "The file holds a NUL byte: it is binary, or UTF-16 with no byte order mark. Save it as UTF-8.",
    );
  }
  if (!isUtf8(bytes)) {
    throw new SpecError(
      firstLineWhere(bytes, (line) => !isUtf8(line)),
      "This line is not valid UTF-8. Save the file as UTF-8.",
    );
  }
  const text = bytes.toString("utf8");
  return text.startsWith(BYTE_ORDER_MARK)
    ? { text: text.slice(1), encoding: "utf-8-bom" }
    : { text, encoding: "utf-8" };
}

export function encodeText({ text, encoding }: DecodedText): Buffer {
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "utf-8-bom") return Buffer.from(BYTE_ORDER_MARK + text);
  const units = Buffer.from(BYTE_ORDER_MARK + text, "utf16le");
  return encoding === "utf-16le" ? units : units.swap16();
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

function firstLineWhere(bytes: Buffer, isFaulty: (line: Buffer) => boolean): number {
  return (
    splitLines(bytes.toString("latin1")).findIndex((line) =>
      isFaulty(Buffer.from(line, "latin1")),
    ) + 1
  );
}
