/** What a pattern lets through, what it leaves for later cases, and what it binds. */
import type { EqualityMode } from "../../../calls/comparison/index.js";
import type { AnalysisSettings } from "../../../modules/settings.js";
import type * as ast from "../../../syntax/ast.js";
import { NEVER } from "../../../types/atoms.js";
import { noneType } from "../../../types/known-classes.js";
import { boolLiteral } from "../../../types/literals.js";
import type { Type } from "../../../types/model.js";
import { union } from "../../../types/union.js";
import type { InferenceResult } from "../../result.js";
import { dropEqual, keepEqual } from "../equality.js";
import { narrowByIdentity } from "../identity.js";
import { mapMembers } from "../sets.js";
import { matchClass, unmatchedByClass } from "./classes.js";
import { matchMapping, unmatchedByMapping } from "./mappings.js";
import { matchSequence, unmatchedBySequence } from "./sequences.js";

export interface Capture {
  readonly name: string;
  readonly type: Type;
}

export class Matcher {
  /** One for each way in which the subject matched, in order. */
  readonly captures: Capture[] = [];
  private readonly equality: EqualityMode;

  constructor(
    /** The types of the classes, values and keys that the pattern names. */
    private readonly expressions: InferenceResult,
    readonly analysis: AnalysisSettings,
  ) {
    this.equality = { op: "==", strict: analysis.strictEqualitySemantics };
  }

  typeOf(expr: ast.Expr): Type {
    return this.expressions.typeOf(expr);
  }

  /**
   * The part of `subject` that may match. With `observed`, it also says what was seen of a sequence's
   * length and elements, which mutation can undo: that is for the subject's own name, not for captures.
   */
  matched(pattern: ast.Pattern, subject: Type, observed = false): Type {
    if (subject === NEVER) return subject;
    switch (pattern.kind) {
      case "MatchValue":
        return keepEqual(subject, this.typeOf(pattern.value), this.equality);
      case "MatchSingleton":
        return narrowByIdentity(subject, singletonType(pattern), true);
      case "MatchStar":
        return this.capture(pattern.name, subject);
      case "MatchAs":
        return this.capture(
          pattern.name,
          pattern.pattern ? this.matched(pattern.pattern, subject, observed) : subject,
        );
      case "MatchOr":
        return observed
          ? this.matchedByAny(pattern, subject, true)
          : mapMembers(subject, (member) => this.matchedByAny(pattern, member, false));
      case "MatchClass":
        return matchClass(this, pattern, subject, observed);
      case "MatchMapping":
        return matchMapping(this, pattern, subject);
      case "MatchSequence":
        return matchSequence(this, pattern, subject, observed);
    }
  }

  /** The part of `subject` that may fail to match. */
  unmatched(pattern: ast.Pattern, subject: Type): Type {
    if (subject === NEVER) return subject;
    switch (pattern.kind) {
      case "MatchValue":
        return dropEqual(subject, this.typeOf(pattern.value), this.equality);
      case "MatchSingleton":
        return narrowByIdentity(subject, singletonType(pattern), false);
      case "MatchStar":
        return NEVER;
      case "MatchAs":
        return pattern.pattern ? this.unmatched(pattern.pattern, subject) : NEVER;
      case "MatchOr":
        return pattern.patterns.reduce((rest, each) => this.unmatched(each, rest), subject);
      case "MatchClass":
        return unmatchedByClass(this, pattern, subject);
      case "MatchMapping":
        return mapMembers(subject, (member) => unmatchedByMapping(this, pattern, member));
      case "MatchSequence":
        return mapMembers(subject, (member) => unmatchedBySequence(this, pattern, member));
    }
  }

  alwaysMatches(pattern: ast.Pattern, subject: Type): boolean {
    return this.unmatched(pattern, subject) === NEVER;
  }

  capture(name: ast.Identifier | undefined, type: Type): Type {
    if (name && type !== NEVER) this.captures.push({ name: name.text, type });
    return type;
  }

  /** Names are bound only if the whole of a pattern matches, so `Never` takes its captures back. */
  attempt(match: () => Type): Type {
    const before = this.captures.length;
    const result = match();
    if (result === NEVER) this.captures.length = before;
    return result;
  }

  /** Matches for the result alone. */
  withoutCaptures(match: () => Type): Type {
    const before = this.captures.length;
    const result = match();
    this.captures.length = before;
    return result;
  }

  /** An alternative captures only from what the ones before it left. */
  private matchedByAny({ patterns }: ast.MatchOr, subject: Type, observed: boolean): Type {
    const results: Type[] = [];
    let rest = subject;
    for (const alternative of patterns) {
      results.push(this.matched(alternative, observed ? subject : rest, observed));
      rest = this.unmatched(alternative, rest);
      if (rest === NEVER) break;
    }
    return union(results);
  }
}

function singletonType({ value }: ast.MatchSingleton): Type {
  return value === null ? noneType() : boolLiteral(value);
}
