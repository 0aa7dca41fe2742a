/** The cases of a `match` statement, each matched against what the ones before it left. */
import type { CasePattern, MatchCaptureDefinition } from "../../../binding/definition.js";
import { settingsOf } from "../../../modules/index.js";
import { query } from "../../../query/query.js";
import type * as ast from "../../../syntax/ast.js";
import { DIVERGENT, NEVER } from "../../../types/atoms.js";
import type { Truthiness, Type } from "../../../types/model.js";
import { union } from "../../../types/union.js";
import { Inference } from "../../context.js";
import { addBinding } from "../../places/index.js";
import { standaloneType } from "../../regions.js";
import { type InferenceResult, RESULT_CYCLE } from "../../result.js";
import { Matcher } from "./matcher.js";

/** The pattern and all those within it, each before its parts. */
export function patternsIn(pattern: ast.Pattern): ast.Pattern[] {
  switch (pattern.kind) {
    case "MatchAs":
      return pattern.pattern ? [pattern, ...patternsIn(pattern.pattern)] : [pattern];
    case "MatchClass": {
      const parts = [...pattern.patterns, ...pattern.keywords.map((each) => each.pattern)];
      return [pattern, ...parts.flatMap(patternsIn)];
    }
    case "MatchOr":
    case "MatchSequence":
    case "MatchMapping":
      return [pattern, ...pattern.patterns.flatMap(patternsIn)];
    default:
      return [pattern];
  }
}

/** The classes, values and keys of a case's pattern are a region of their own. */
export const inferPatternExpressions: (matchCase: CasePattern) => InferenceResult = query(
  ({ scope, node }: CasePattern) => {
    const cx = new Inference(scope);
    for (const pattern of patternsIn(node.pattern)) {
      if (pattern.kind === "MatchValue") cx.infer(pattern.value);
      else if (pattern.kind === "MatchClass") cx.infer(pattern.cls);
      else if (pattern.kind === "MatchMapping") for (const key of pattern.keys) cx.infer(key);
    }
    return cx.result;
  },
  RESULT_CYCLE,
);

export function matcherOf(matchCase: CasePattern): Matcher {
  return new Matcher(inferPatternExpressions(matchCase), settingsOf(matchCase.scope.file).analysis);
}

/** What of the subject is still unmatched on reaching the case. */
function subjectAt({ previous, subject }: CasePattern): Type {
  if (!previous) return standaloneType(subject);
  return previous.node.guard ? subjectAt(previous) : unmatchedAfter(previous);
}

const unmatchedAfter: (matchCase: CasePattern) => Type = query(
  (matchCase: CasePattern) =>
    matcherOf(matchCase).unmatched(matchCase.node.pattern, subjectAt(matchCase)),
  { initial: () => DIVERGENT },
);

/** Whether the pattern matches, given that the earlier cases did not. Its guard plays no part. */
export const patternTruthiness: (matchCase: CasePattern) => Truthiness = query(
  (matchCase: CasePattern): Truthiness => {
    if (unmatchedAfter(matchCase) === NEVER) return "true";
    const matched = matcherOf(matchCase).matched(matchCase.node.pattern, subjectAt(matchCase));
    return matched === NEVER ? "false" : "ambiguous";
  },
  { initial: () => "ambiguous" },
);

/** Every alternative of an or-pattern binds the same variable, so each gives it the same type. */
export function inferMatchCapture(cx: Inference, definition: MatchCaptureDefinition): void {
  const { matchCase, place } = definition;
  const matcher = matcherOf(matchCase);
  matcher.matched(matchCase.node.pattern, subjectAt(matchCase));
  const captured = matcher.captures.filter(({ name }) => name === place.name);
  addBinding(cx, definition, union(captured.map(({ type }) => type)));
}
