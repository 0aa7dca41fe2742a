import { EVERYWHERE, parseConditions, type Scope } from "./scope.js";

/** What an assertion comment claims. */
export type Claim =
  | { readonly kind: "revealed"; readonly type: string }
  | {
      readonly kind: "error";
      readonly column?: number;
      readonly rule?: string;
      readonly text?: string;
    }
  /** `# error: [*]`: one error or more, whatever the checker calls them. */
  | { readonly kind: "any-error" }
  | { readonly kind: "snapshot"; readonly rule?: string }
  | { readonly kind: "malformed"; readonly problem: string };

/** An assertion within a comment. Offsets count from the comment's first `#`. */
export interface CommentPart {
  readonly claim: Claim;
  readonly scope: Scope;
  readonly start: number;
  readonly end: number;
}

const ASSERTION =
  /^#\s*(?:([\w-]+)-)?(revealed|error|snapshot)(?:\((\s*(?:python|platform)\s*[=!<>][^)]*)\))?\s*(?::(.*))?$/s;
const OPEN_TEXT = /^[^"]*error\b[^:"]*:\s*\d*\s*(\[[^\]]*\])?\s*"[^"]*$/;

/**
 * The assertions of one comment. It is cut at each `#`. A plain assertion counts only at the start;
 * one that names a checker or a condition counts anywhere, and so does any after it.
 */
export function parseComment(comment: string, checkerNames: readonly string[]): CommentPart[] {
  const parts: CommentPart[] = [];
  for (let start = 0, end; start < comment.length; start = end) {
    end = partEnd(comment, start);
    const text = comment.slice(start, end).trimEnd();
    const match = ASSERTION.exec(text);
    if (!match) continue;
    const [, checker, keyword, limits, body = ""] = match as (string | undefined)[];
    if (checker !== undefined && !checkerNames.includes(checker)) continue;
    const isPlain = checker === undefined && limits === undefined;
    if (isPlain && start > 0 && parts.every(({ scope }) => scope === EVERYWHERE)) continue;
    const conditions = limits === undefined ? [] : parseConditions(limits);
    parts.push({
      claim: conditions
        ? parseClaim(keyword, body.trim())
        : malformed(`\`${limits}\` is not like \`python>=3.12\` or \`platform==win32\``),
      scope: isPlain ? EVERYWHERE : { checker, conditions: conditions ?? [] },
      start,
      end: start + text.length,
    });
  }
  return parts;
}

/** The next `#`, but for one that would leave an assertion's string unfinished. */
function partEnd(comment: string, start: number): number {
  for (let end = comment.indexOf("#", start + 1); end >= 0; end = comment.indexOf("#", end + 1)) {
    const text = comment.slice(start, end);
    if (!comment.includes('"', end) || !(OPEN_TEXT.test(text) || isInsideLiteral(text))) return end;
  }
  return comment.length;
}

function isInsideLiteral(text: string): boolean {
  return /^#\s*[\w-]*revealed\b/.test(text) && text.replace(/"(?:\\.|[^"\\])*"/g, "").includes('"');
}

function malformed(problem: string): Claim {
  return { kind: "malformed", problem };
}

function parseClaim(keyword: string | undefined, body: string): Claim {
  if (keyword === "error") return parseError(body);
  if (keyword === "revealed")
    return body ? { kind: "revealed", type: body } : malformed("`# revealed:` needs a type");
  if (/^[\w-]*$/.test(body)) return { kind: "snapshot", rule: body || undefined };
  return malformed("`# snapshot:` takes a bare rule name");
}

function parseError(body: string): Claim {
  if (body === "[*]") return { kind: "any-error" };
  const [, column, rule, rest] = /^(?:(\d+)\s*)?(?:\[([^\]]*)\]\s*)?(.*)$/s.exec(
    body,
  ) as RegExpExecArray;
  const order = 'the order is column, [rule], "text"';
  if (column !== undefined && Number(column) === 0) return malformed("columns count from 1");
  if (rule?.trim() === "") return malformed("the rule between `[` and `]` is missing");
  if (rule === "*") return malformed("`[*]` takes no column and no text");
  const claim = {
    kind: "error",
    column: column ? Number(column) : undefined,
    rule: rule?.trim(),
  } as const;
  if (rest === "") return rule ? claim : malformed('`# error:` needs a [rule] or a "text"');
  if (rest.startsWith('"')) {
    const end = rest.lastIndexOf('"');
    if (end === 0) return malformed('the text has no closing `"`');
    if (end === rest.length - 1) return { ...claim, text: rest.slice(1, end) };
    // mypy's messages often start with a quoted name, and pytest-typing does not quote them.
    if (rule === undefined)
      return malformed(`\`${rest.slice(end + 1).trim()}\` follows the text; ${order}`);
  }
  if (rule === undefined) {
    return malformed(
      rest.startsWith("[")
        ? "the rule has no closing `]`"
        : `\`${rest}\` is neither a [rule] nor a "text" in double quotes`,
    );
  }
  if (/^\d+\s*("|$)/.test(rest)) return malformed(`the column follows the rule; ${order}`);
  if (rest.startsWith("["))
    return malformed("an assertion takes one rule; stack another above the line");
  return { ...claim, text: rest };
}
