import { parseComment } from "../assertions/assertion.js";
import type { Assertion } from "../assertions/find-assertions.js";
import { satisfies } from "../assertions/match.js";
import type { ReportedDiagnostic } from "../checkers/checker.js";

/** Which parts of an error the author spells out. */
export interface Style {
  readonly column: boolean;
  readonly rule: boolean;
  readonly text: boolean;
}

/** What most of these assertions do. With none to go by, the rule alone. */
export function styleOf(assertions: readonly Assertion[]): Style {
  const claims = assertions.flatMap(({ claim }) => (claim.kind === "error" ? claim : []));
  const mostHave = (part: keyof Style): boolean =>
    2 * claims.filter((claim) => claim[part] !== undefined).length > claims.length;
  return {
    column: mostHave("column"),
    rule: mostHave("rule") || !mostHave("text"),
    text: mostHave("text"),
  };
}

/** An assertion's keyword and what follows it. */
export interface Wording {
  readonly keyword: "revealed" | "error";
  readonly body: string;
}

/** The wording nearest to `style` that a comment can hold and that matches; undefined if none does. */
export function wordingFor(diagnostic: ReportedDiagnostic, style: Style): Wording | undefined {
  const { column, rule, message, revealed } = diagnostic;
  const start = style.column ? `${column} ` : "";
  const texts = style.text ? [message, message.split(/[#\r\n]/)[0]].filter(Boolean) : [];
  const wordings: Wording[] =
    revealed === undefined
      ? [
          ...texts.map((text) => `${start}${style.rule ? `[${rule}] ` : ""}"${text}"`),
          `${start}[${rule}]`,
        ].map((body) => ({ keyword: "error", body }))
      : [{ keyword: "revealed", body: revealed }];
  return wordings.find(({ keyword, body }) => {
    const comment = `# ${keyword}: ${body}`;
    const [part] = parseComment(comment, []);
    return (
      !/[\r\n]/.test(comment) && part?.end === comment.length && satisfies(part.claim, diagnostic)
    );
  });
}

/** `assertion` reworded to match, with its checker, its conditions and its spacing. */
export function reworded(assertion: Assertion, diagnostic: ReportedDiagnostic): string | undefined {
  const head = /^[^:]*:\s*/.exec(assertion.text)?.[0] ?? `${assertion.text}: `;
  const { claim } = assertion;
  if (claim.kind === "snapshot") return head + diagnostic.rule;
  const isRevealAsError = claim.kind === "error" && diagnostic.revealed !== undefined;
  // A text that still fits is the author's choice of what matters in the message.
  const message =
    claim.kind === "error" && claim.text && diagnostic.message.includes(claim.text)
      ? claim.text
      : diagnostic.message;
  const wording = wordingFor(
    { ...diagnostic, message, revealed: isRevealAsError ? undefined : diagnostic.revealed },
    styleOf([assertion]),
  );
  return wording && head + wording.body;
}
