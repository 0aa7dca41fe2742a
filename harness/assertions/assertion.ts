/** What an assertion comment claims. */
export type Claim =
  | { readonly kind: "revealed"; readonly type: string }
  | {
      readonly kind: "error";
      readonly column?: number;
      readonly rule?: string;
      readonly text?: string;
    }
  | { readonly kind: "snapshot"; readonly rule?: string }
  | { readonly kind: "malformed"; readonly problem: string };

/** An assertion within a comment. Offsets count from the comment's first `#`. */
export interface CommentPart {
  readonly claim: Claim;
  readonly start: number;
  readonly end: number;
}

const KEYWORD = /^#\s*(revealed|error|snapshot)\s*(?::(.*))?$/s;

/** The assertions of one comment. */
export function parseComment(comment: string): CommentPart[] {
  const cut = comment.indexOf("#", 1);
  const part = (cut < 0 ? comment : comment.slice(0, cut)).trimEnd();
  const match = KEYWORD.exec(part);
  if (!match) return [];
  return [{ claim: parseClaim(match[1], match[2]?.trim() ?? ""), start: 0, end: part.length }];
}

function malformed(problem: string): Claim {
  return { kind: "malformed", problem };
}

function parseClaim(keyword: string, body: string): Claim {
  if (keyword === "snapshot") return { kind: "snapshot", rule: body || undefined };
  if (keyword === "revealed")
    return body ? { kind: "revealed", type: body } : malformed("`# revealed:` needs a type");
  const [, column, rule, rest] = /^(?:(\d+)\s*)?(?:\[([^\]]*)\]\s*)?(.*)$/s.exec(
    body,
  ) as RegExpExecArray;
  if (column !== undefined && Number(column) === 0) return malformed("columns count from 1");
  if (rule?.trim() === "") return malformed("the rule between `[` and `]` is missing");
  const claim = {
    kind: "error",
    column: column ? Number(column) : undefined,
    rule: rule?.trim(),
  } as const;
  if (rest === "") return rule ? claim : malformed('`# error:` needs a [rule] or a "text"');
  if (rest.startsWith('"')) {
    const end = rest.lastIndexOf('"');
    if (end === 0) return malformed('the text has no closing `"`');
    if (end < rest.length - 1)
      return malformed(
        `\`${rest.slice(end + 1).trim()}\` follows the text; the order is column, [rule], "text"`,
      );
    return { ...claim, text: rest.slice(1, end) };
  }
  if (rest.startsWith("[") && rule === undefined) return malformed("the rule has no closing `]`");
  return malformed(`\`${rest}\` is unexpected; the form is column, [rule], "text"`);
}
