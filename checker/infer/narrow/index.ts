import type { StandaloneExpression } from "../../binding/definition.js";
import { DIVERGENT } from "../../types/atoms.js";
import type { Type } from "../../types/model.js";
import { narrowByCondition } from "./conditions.js";
import { Site } from "./site.js";

export { inferMatchCapture, patternTruthiness } from "./patterns/cases.js";
export { inferCasePattern } from "./patterns/checks.js";
export { narrowByPattern } from "./patterns/subject.js";

/** What is left of `type`, the type of `place`, once the test has come out true or false. */
export function narrowByExpression(
  test: StandaloneExpression,
  isPositive: boolean,
  place: string,
  type: Type,
): Type {
  const site = new Site(test, place);
  const narrowed = narrowByCondition(site, test.node, isPositive, type);
  // A cycle only adds to its guesses, so one that the test would have ruled out must not be made.
  return site.isProvisional ? DIVERGENT : narrowed;
}
