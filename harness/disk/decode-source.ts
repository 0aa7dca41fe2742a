import { isUtf8 } from "node:buffer";

/** PEP 263: a comment on the first line, or on the second if the first holds no code. */
const CODING_LINE =
  /^(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n?|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)/;

/** Enough for two comment lines. */
const CODING_SEARCH_BYTES = 1024;

/** Python's names for encodings that `TextDecoder` knows by another. */
const DECODER_LABELS: Readonly<Record<string, string>> = {
  cp932: "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
  cp874: "windows-874",
  eucjp: "euc-jp",
  euckr: "euc-kr",
  latin9: "iso-8859-15",
  "mac-roman": "macintosh",
  macroman: "macintosh",
  "mac-cyrillic": "x-mac-cyrillic",
  "iso2022-jp": "iso-2022-jp",
};

/** The text of a source file, without its byte order mark. Line ends are left as they are. */
export function decodeSource(bytes: Buffer): string {
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const declared = hasMark
    ? undefined
    : CODING_LINE.exec(bytes.toString("latin1", 0, CODING_SEARCH_BYTES))?.[1];
  const encoding = declared?.toLowerCase().replaceAll("_", "-") ?? "utf-8";
  if (/^utf-?8(-|$)/.test(encoding)) {
    if (!isUtf8(bytes)) throw new Error("stream did not contain valid UTF-8");
    return bytes.toString("utf8", hasMark ? 3 : 0);
  }
  // `TextDecoder` takes Latin-1 to mean Windows-1252.
  if (/^(latin-?1|iso-?8859-1|iso-latin-1|l1)(-|$)/.test(encoding)) return bytes.toString("latin1");
  return decodeAs(encoding, bytes);
}

function decodeAs(encoding: string, bytes: Buffer): string {
  try {
    const label = DECODER_LABELS[encoding] ?? encoding.replace(/^latin-/, "latin");
    return new TextDecoder(label, { fatal: true }).decode(bytes);
  } catch (error) {
    const isUnknown = error instanceof RangeError;
    // Editors write coding lines that Python knows and Node does not; ASCII reads alike in those.
    if (isUnknown && bytes.every((byte) => byte < 0x80)) return bytes.toString("latin1");
    const message = isUnknown
      ? `unsupported encoding \`${encoding}\``
      : `stream did not contain valid ${encoding}`;
    throw new Error(message, { cause: error });
  }
}
