import type { TextRange } from "../text/range.js";
import type { SourceFile } from "../text/source-file.js";

export interface IgnoreCode extends TextRange {
  /** Undefined for another checker's code in a `type: ignore`. */
  readonly name: string | undefined;
}

/** One `ty: ignore` or `type: ignore`, from its `#` to the next `#` or the end of the line. */
export interface IgnoreComment extends TextRange {
  readonly tool: "ty" | "type";
  /** The Python comment that it is a part of. */
  readonly whole: TextRange;
  /** Undefined without brackets. */
  readonly codes?: readonly IgnoreCode[];
  readonly fault?: TextRange & { readonly reason: string };
}

const OPENING = /#\s*(ty|type)\s*:\s*ignore/g;
const CODE = /^\p{L}[\p{L}\p{N}_:-]*/u;

export function parseIgnoreComments(source: SourceFile, whole: TextRange): IgnoreComment[] {
  const text = source.slice(whole);
  if (!text.includes("ignore")) return [];
  return [...text.matchAll(OPENING)].map((match) => {
    const tool = match[1] === "ty" ? "ty" : "type";
    const next = text.indexOf("#", match.index + 1);
    const end = next < 0 ? whole.end : whole.start + next;
    const start = whole.start + match.index;
    return {
      tool,
      whole,
      start,
      end,
      ...parseCodes(source.text, start + match[0].length, end, tool),
    };
  });
}

function parseCodes(
  text: string,
  start: number,
  end: number,
  tool: IgnoreComment["tool"],
): Pick<IgnoreComment, "codes" | "fault"> {
  let at = start;
  const skipSpace = (): void => {
    while (at < end && /\s/.test(text[at])) at++;
  };
  const fail = (reason: string): Pick<IgnoreComment, "fault"> => ({
    fault: { start: at, end, reason },
  });
  skipSpace();
  if (text[at] !== "[") return at === start && at < end ? fail("no whitespace after `ignore`") : {};
  const codes: IgnoreCode[] = [];
  at++;
  for (skipSpace(); text[at] !== "]"; skipSpace()) {
    if (at >= end) return fail("expected a closing bracket");
    const word = CODE.exec(text.slice(at, end))?.[0];
    if (!word) return fail("expected a alphanumeric character or `-` or `_` as code");
    codes.push({
      start: at,
      end: at + word.length,
      name: tool === "ty" ? word : /^ty:(.*)/.exec(word)?.[1],
    });
    at += word.length;
    skipSpace();
    if (text[at] === ",") at++;
    else if (text[at] !== "]") return fail("expected a comma separating the rule codes");
  }
  return { codes };
}
