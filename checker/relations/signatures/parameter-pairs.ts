import type { Type } from "../../types/model.js";
import { type Parameter, paramSpecOf, type Signature } from "../../types/signature.js";
import type { Comparison } from "../comparison.js";
import { ALWAYS, type ConstraintSet, UNSATISFIABLE } from "../constraints/constraint-set.js";
import { ORDINALS } from "../explanation.js";
import { parameterListOf } from "./parameter-list.js";

/** The single tests of which a match of two parameter lists is made, each with its explanation. */

function describe(param: Parameter, at: number): string {
  if (param.name !== undefined) return `parameter \`${param.name}\``;
  return at < ORDINALS.length ? `the ${ORDINALS[at]} parameter` : `parameter ${at + 1}`;
}

/** What the target's callers pass as `passed`, the source must take as `taking`. */
export function relateArgument(
  c: Comparison,
  taking: Parameter,
  passed: Parameter,
  at: number,
  type: Type = passed.type,
): ConstraintSet {
  return c.annotate(
    c.relate(type, taking.type),
    () => `${describe(passed, at)} has an incompatible type: ${c.mismatch(type, taking.type)}`,
  );
}

export function relateOptionality(
  c: Comparison,
  taking: Parameter,
  passed: Parameter,
  at: number,
): ConstraintSet {
  if (taking.hasDefault || !passed.hasDefault) return ALWAYS;
  return c.fail(() => `${describe(taking, at)} must have a default value`);
}

export function refusesKeyword(c: Comparison, taking: Parameter, passed: Parameter): ConstraintSet {
  return c.fail(
    () =>
      taking.name === undefined
        ? `parameter \`${passed.name}\` must accept keyword arguments`
        : `parameter \`${taking.name}\` is positional-only but must also accept keyword arguments`,
    undefined,
    passed.kind === "keyword-only" ? undefined : passed.name,
  );
}

export function isMissing(c: Comparison, passed: Parameter, at: number): ConstraintSet {
  return c.fail(() => `${describe(passed, at)} is missing`);
}

export function isExtra(c: Comparison, taking: Parameter): ConstraintSet {
  const name = taking.name === undefined ? "" : ` \`${taking.name}\``;
  return c.fail(
    () => `unexpected extra parameter${name}`,
    () => [`${name ? "Parameter" : "The parameter"}${name} must have a default value`],
  );
}

/** A source without `*args` needs a place for each positional argument. This compares no types. */
export function relateArity(c: Comparison, source: Signature, target: Signature): ConstraintSet {
  if (target.form !== "standard") return ALWAYS;
  const [taking, passed] = [parameterListOf(source), parameterListOf(target)];
  if (taking.variadic || c.infers(passed.variadic?.type)) return ALWAYS;
  const at = taking.positional.length;
  if (at < passed.positional.length) {
    const [keywordOnly] = taking.keywordOnly;
    if (!keywordOnly) return isMissing(c, passed.positional[at], at);
    const text = "is keyword-only but must also accept positional arguments";
    return c.fail(() => `${describe(keywordOnly, at)} ${text}`);
  }
  if (!passed.variadic || paramSpecOf(target) || passed.suffix.length > 0) return ALWAYS;
  return c.fail(() => "the signature must accept arbitrary positional arguments");
}

export function relatePositionalPair(
  c: Comparison,
  taking: Parameter,
  passed: Parameter,
  at: number,
): ConstraintSet {
  const shape = relatePositionalShape(c, taking, passed, at);
  return shape === UNSATISFIABLE ? shape : relateArgument(c, taking, passed, at);
}

export function relatePositionalShape(
  c: Comparison,
  taking: Parameter,
  passed: Parameter,
  at: number,
): ConstraintSet {
  if (passed.kind === "positional-or-keyword") {
    if (taking.kind === "positional-only") return refusesKeyword(c, taking, passed);
    if (taking.name !== passed.name)
      return c.fail(
        () =>
          `the parameter named \`${taking.name}\` does not match \`${passed.name}\` (and can be used as a keyword parameter)`,
        undefined,
        passed.name,
      );
  }
  return relateOptionality(c, taking, passed, at);
}
