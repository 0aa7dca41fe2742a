import type { TextRange } from "../text/range.js";
import { Diagnostic, spanOf } from "./diagnostic.js";
import { parseIgnoreComments, type IgnoreCode, type IgnoreComment } from "./ignore-comments.js";
import { IgnoreScopes, type CommentedSource } from "./ignore-scope.js";
import { compareDiagnostics } from "./order.js";
import {
  findRule,
  isRuleName,
  ruleLevel,
  unknownRuleMessage,
  type RuleLevels,
  type RuleName,
} from "./rules.js";
import { unusedCodes, unusedComment } from "./unused-ignores.js";

export interface FinishOptions {
  readonly rules: RuleLevels;
  readonly respectTypeIgnoreComments: boolean;
  /** Adds a note on why each rule is on. */
  readonly verbose?: boolean;
}

/** One code of a comment, or a whole comment that names none. */
interface Suppression {
  readonly comment: IgnoreComment;
  readonly code: IgnoreCode | undefined;
  readonly scope: TextRange;
  used: boolean;
}

/** A comment without codes cannot excuse itself. */
const NEEDS_OWN_CODE = new Set<RuleName>([
  "unused-ignore-comment",
  "unused-type-ignore-comment",
  "blanket-ignore-comment",
]);

/** Applies rule levels and suppression comments to a file's diagnostics, checks those comments, and sorts. */
export function finishDiagnostics(
  file: CommentedSource,
  diagnostics: readonly Diagnostic[],
  options: FinishOptions,
): Diagnostic[] {
  const { source } = file;
  const comments = file.comments
    .flatMap((comment) => parseIgnoreComments(source, comment))
    .filter(({ tool }) => tool === "ty" || options.respectTypeIgnoreComments);
  const suppressions = suppressionsOf(file, comments);
  const kept: Diagnostic[] = [];
  const report = (diagnostic: Diagnostic): void => {
    const { id } = diagnostic;
    if (isRuleName(id)) {
      const level = ruleLevel(options.rules, id);
      if (level === "ignore" || suppress(suppressions, id, diagnostic.span)) return;
      diagnostic.severity = level === "warn" ? "warning" : level;
      if (options.verbose) noteOrigin(diagnostic, options.rules);
    } else if (id === "revealed-type") diagnostic.severity = "info";
    kept.push(diagnostic);
  };

  diagnostics.forEach(report);
  for (const { tool, codes, fault } of comments) {
    if (fault)
      report(
        new Diagnostic(
          "invalid-ignore-comment",
          spanOf(source, fault),
          `Invalid \`${tool}: ignore\` comment: ${fault.reason}`,
        ),
      );
    for (const code of codes ?? [])
      if (code.name !== undefined && !isRuleName(code.name))
        report(
          new Diagnostic(
            "ignore-comment-unknown-rule",
            spanOf(source, code),
            unknownRuleMessage(code.name),
          ),
        );
  }
  for (const { comment, code } of suppressions) {
    if (!code && comment.tool === "ty")
      report(
        new Diagnostic(
          "blanket-ignore-comment",
          spanOf(source, comment),
          "Use specific rule codes in `ty: ignore`",
        ),
      );
  }

  const unused = suppressions
    .filter(
      (own) => !own.used && !suppress(suppressions, "unused-ignore-comment", own.comment, own),
    )
    .filter(({ used }) => !used);
  const codes = new Set(unused.flatMap(({ code }) => code ?? []));
  const blankets = new Set(unused.filter(({ code }) => !code).map(({ comment }) => comment));
  // Excuses for unused comments are settled above, where none could cover itself.
  suppressions.length = 0;
  for (const comment of comments) {
    if (blankets.has(comment) || comment.codes?.length === 0)
      report(unusedComment(source, comment));
    else unusedCodes(source, comment, codes).forEach(report);
  }
  return kept.sort(compareDiagnostics);
}

function suppressionsOf(file: CommentedSource, comments: readonly IgnoreComment[]): Suppression[] {
  if (comments.length === 0) return [];
  const scopes = new IgnoreScopes(file);
  return comments.flatMap((comment) => {
    if (comment.fault) return [];
    const scope = scopes.of(comment);
    const codes = comment.codes?.filter(({ name }) => name !== undefined && isRuleName(name)) ?? [
      undefined,
    ];
    return codes.map((code) => ({ comment, code, scope, used: false }));
  });
}

/** Marks the suppression that covers the range, if any: one over its start before one over its end, then the innermost. */
function suppress(
  suppressions: readonly Suppression[],
  rule: RuleName,
  range: TextRange,
  except?: Suppression,
): boolean {
  for (const offset of [range.start, range.end]) {
    let best: Suppression | undefined;
    for (const candidate of suppressions) {
      const { scope, code } = candidate;
      if (offset < scope.start || offset > scope.end || candidate === except) continue;
      if (code ? code.name !== rule : NEEDS_OWN_CODE.has(rule)) continue;
      if (!best || scope.end - scope.start < best.scope.end - best.scope.start) best = candidate;
    }
    if (best) return (best.used = true);
  }
  return false;
}

function noteOrigin(diagnostic: Diagnostic, rules: RuleLevels): void {
  const { id } = diagnostic;
  const isDefault =
    (rules.get(id) ?? rules.get("all") ?? findRule(id)?.defaultLevel) ===
    findRule(id)?.defaultLevel;
  const note = `rule \`${id}\` ${isDefault ? "is enabled by default" : "was selected in the configuration file"}`;
  // Cached diagnostics may be finished more than once.
  if (diagnostic.subDiagnostics.at(-1)?.message !== note) diagnostic.info(note);
}
