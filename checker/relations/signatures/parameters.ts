import { NEVER } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { show } from "../../types/display.js";
import { objectType } from "../../types/known-classes.js";
import type { TupleShape, Type } from "../../types/model.js";
import { isKeyword, type Parameter, paramSpecOf, type Signature } from "../../types/signature.js";
import { isTypeVarTuple } from "../../types/typevars.js";
import type { Comparison } from "../comparison.js";
import { ALWAYS, both, type ConstraintSet, UNSATISFIABLE } from "../constraints/constraint-set.js";
import { ORDINALS } from "../explanation.js";
import { relateShapes } from "../tuples.js";
import { inferParamSpec } from "./param-specs.js";
import { type ParameterList, parameterListOf } from "./parameter-list.js";

function describe(param: Parameter, at: number): string {
  if (param.name !== undefined) return `parameter \`${param.name}\``;
  return at < ORDINALS.length ? `the ${ORDINALS[at]} parameter` : `parameter ${at + 1}`;
}

/** What the target's callers pass as `passed`, the source must take as `taking`. */
function relateArgument(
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

function relateOptionality(
  c: Comparison,
  taking: Parameter,
  passed: Parameter,
  at: number,
): ConstraintSet {
  if (taking.hasDefault || !passed.hasDefault) return ALWAYS;
  return c.fail(() => `${describe(taking, at)} must have a default value`);
}

function refusesKeyword(
  c: Comparison,
  taking: Parameter,
  at: number,
  keyword?: string,
): ConstraintSet {
  const text = "is positional-only but must also accept keyword arguments";
  return c.fail(() => `${describe(taking, at)} ${text}`, undefined, keyword);
}

export function relatePositionalPair(
  c: Comparison,
  taking: Parameter,
  passed: Parameter,
  at: number,
): ConstraintSet {
  if (passed.kind === "positional-or-keyword") {
    if (taking.kind === "positional-only") return refusesKeyword(c, taking, at, passed.name);
    if (taking.name !== passed.name)
      return c.fail(
        () =>
          `the parameter named \`${taking.name}\` does not match \`${passed.name}\` (and can be used as a keyword parameter)`,
        undefined,
        passed.name,
      );
  }
  if (relateOptionality(c, taking, passed, at) === UNSATISFIABLE) return UNSATISFIABLE;
  return relateArgument(c, taking, passed, at);
}

/**
 * `def f(a, *args, **kwargs)` is taken for `...`, as it is written to forward whatever it gets. Only
 * positional-only parameters, which is what `Concatenate` makes, must still match.
 */
function takesAnyCall({ form, parameters }: Signature): boolean {
  return form === "gradual" && parameters.some(isKeyword);
}

/** Whether `source` takes every list of arguments that `target` does. */
export function relateParameters(
  c: Comparison,
  source: Signature,
  target: Signature,
): ConstraintSet {
  const inferred = c.inferable && inferParamSpec(c, source, target);
  if (inferred) return inferred;
  const bothGradual = source.form === "gradual" && target.form === "gradual";
  const mayBeGradual = c.isAssignability || (c.relation === "redundancy" && bothGradual);
  const isOpen = target.form === "top" || (target.form === "gradual" && mayBeGradual);
  if (!isOpen) {
    if (source.form === "top")
      return c.fail(
        () =>
          `Object of type \`${show(callableType([source]))}\` is not safe to call; its signature is not known`,
        () => [
          "This type includes all possible parameter sets, so it cannot safely be called because there is no valid set of arguments for it",
        ],
      );
    if (source.form === "gradual" && !c.isAssignability) return UNSATISFIABLE;
    // A ParamSpec may have required parameters, which only the same ParamSpec supplies.
    const paramSpec = paramSpecOf(source);
    if (paramSpec && paramSpec !== paramSpecOf(target)) return UNSATISFIABLE;
  }
  if (
    c.relation === "redundancy" &&
    bothGradual &&
    source.parameters.length !== target.parameters.length
  )
    return UNSATISFIABLE;
  const match = new ParameterMatch(c, source, target, isOpen);
  const result = match.run();
  const isExcused =
    c.isAssignability && !match.hasUnpackedPart && (takesAnyCall(source) || takesAnyCall(target));
  return result === UNSATISFIABLE && isExcused ? ALWAYS : result;
}

class ParameterMatch {
  private readonly source: ParameterList;
  private readonly target: ParameterList;
  private result = ALWAYS;
  /** The source's parameters that one of the target's has been matched with. */
  private readonly used = new Set<Parameter>();

  /** `isOpen`: the target's `*args` and `**kwargs` stand for whatever else the source needs. */
  constructor(
    private readonly c: Comparison,
    source: Signature,
    private readonly targetSignature: Signature,
    private readonly isOpen: boolean,
  ) {
    this.source = parameterListOf(source);
    this.target = parameterListOf(targetSignature);
  }

  run(): ConstraintSet {
    const fits = this.matchPositional() && this.matchKeywords() && this.leavesNothingRequired();
    return fits ? this.result : UNSATISFIABLE;
  }

  private require(condition: ConstraintSet): boolean {
    this.result = both(this.result, condition);
    return this.result !== UNSATISFIABLE;
  }

  private missing(passed: Parameter, at: number): boolean {
    return this.require(this.c.fail(() => `${describe(passed, at)} is missing`));
  }

  /** For a subtype of every materialization of `...`, the arguments may be anything. */
  private typeOfVariadic(passed: Parameter): Type {
    return this.targetSignature.form === "gradual" ? objectType() : passed.type;
  }

  get hasUnpackedPart(): boolean {
    return [this.source, this.target].some(
      (list) => list.suffix.length > 0 || isTypeVarTuple(list.variadic?.type),
    );
  }

  private matchPositional(): boolean {
    const { c, source, target } = this;
    const paired = Math.min(source.positional.length, target.positional.length);
    for (let at = 0; at < paired; at++) {
      this.used.add(source.positional[at]);
      if (!this.require(relatePositionalPair(c, source.positional[at], target.positional[at], at)))
        return false;
    }
    if (this.hasUnpackedPart) return this.matchUnpacked(paired);
    for (let at = paired; at < target.positional.length; at++)
      if (!this.matchWithVariadic(target.positional[at], at)) return false;

    const passed = target.variadic;
    if (!passed || this.isOpen) return true;
    const at = target.positional.length;
    if (!source.variadic) {
      const text = `the signature must accept arbitrary positional arguments`;
      return this.require(c.fail(() => text));
    }
    return [...source.positional.slice(paired), source.variadic].every((taking) =>
      this.require(relateArgument(c, taking, passed, at, this.typeOfVariadic(passed))),
    );
  }

  private matchWithVariadic(passed: Parameter, at: number): boolean {
    const { c, source } = this;
    const named = source.keywordOnly.find((param) => param.name === passed.name);
    if (!source.variadic) {
      const [keywordOnly] = source.keywordOnly;
      if (!keywordOnly) return this.missing(passed, at);
      const text = "is keyword-only but must also accept positional arguments";
      return this.require(c.fail(() => `${describe(keywordOnly, at)} ${text}`));
    }
    if (!this.require(relateArgument(c, source.variadic, passed, at))) return false;
    return passed.kind === "positional-only" || this.matchKeyword(passed, named, at);
  }

  /** With a suffix or a TypeVarTuple, the remaining positional parameters compare as tuples. */
  private matchUnpacked(paired: number): boolean {
    const { c, source, target } = this;
    if (this.isOpen && target.positional.length === paired) {
      for (const param of source.positional) this.used.add(param);
      return true;
    }
    const shapeOf = (list: ParameterList, prefix: readonly Parameter[]): TupleShape => ({
      prefix: prefix.map((param) => param.type),
      variable: list.variadic?.type,
      suffix: list.suffix.map((param) => param.type),
    });
    const passed = shapeOf(target, target.positional.slice(paired));
    let rest = source.positional.slice(paired);
    if (!c.infers(passed.variable) && source.variadic) {
      // An optional parameter need not be filled, but it may be.
      const optional = rest.filter((param) => param.hasDefault);
      const anyPassed = [
        ...passed.prefix,
        ...(passed.variable ? [passed.variable] : []),
        ...passed.suffix,
      ];
      for (const taking of optional)
        if (!anyPassed.every((type) => this.require(c.silent.relate(type, taking.type))))
          return false;
      rest = rest.filter((param) => !param.hasDefault);
    }
    for (const param of rest) this.used.add(param);
    if (!this.require(relateShapes(c.silent, passed, shapeOf(source, rest), this.isOpen)))
      return false;
    const needsKeywords = target.positional
      .slice(paired)
      .filter((param) => param.kind === "positional-or-keyword");
    return (
      needsKeywords.every((param, at) => {
        const named = source.keywordOnly.find((each) => each.name === param.name);
        const fits = this.matchKeyword(param, named, paired + at);
        // Passed by position, the argument does not fill the keyword-only parameter.
        if (named) this.used.delete(named);
        return fits;
      }) && this.avoidsCollisions()
    );
  }

  /** The target's `**kwargs` must not be able to name a parameter that a position already fills. */
  private avoidsCollisions(): boolean {
    const { c, source, target } = this;
    if (!target.keywordVariadic || this.isOpen || c.infers(target.variadic?.type)) return true;
    const collides = source.positional.some(
      (param) =>
        param.kind === "positional-or-keyword" &&
        this.used.has(param) &&
        !this.isNamedByTarget(param),
    );
    return !collides || this.require(c.silent.relate(target.keywordVariadic.type, NEVER));
  }

  private isNamedByTarget({ name }: Parameter): boolean {
    return this.target.positional.some(
      (param) => param.kind === "positional-or-keyword" && param.name === name,
    );
  }

  private matchKeyword(passed: Parameter, named: Parameter | undefined, at: number): boolean {
    const { c, source } = this;
    if (!named) {
      if (!source.keywordVariadic) return this.missing(passed, at);
      return this.require(relateArgument(c, source.keywordVariadic, passed, at));
    }
    this.used.add(named);
    return (
      this.require(relateOptionality(c, named, passed, at)) &&
      this.require(relateArgument(c, named, passed, at))
    );
  }

  /** The source's parameters that a keyword argument can still fill. */
  private openKeywords(): Parameter[] {
    const { positional, keywordOnly } = this.source;
    return [...positional, ...keywordOnly].filter(
      (param) => param.kind !== "positional-only" && !this.used.has(param),
    );
  }

  private matchKeywords(): boolean {
    const { c, source, target } = this;
    const first = target.positional.length;
    if (target.keywordOnly.length > 0 && !this.isOpen && !this.leavesNoPositionalOnly())
      return false;
    for (const [at, passed] of target.keywordOnly.entries()) {
      const named = this.openKeywords().find((param) => param.name === passed.name);
      if (!this.matchKeyword(passed, named, first + at)) return false;
    }
    const passed = target.keywordVariadic;
    if (!passed || this.isOpen) return true;
    if (!source.keywordVariadic)
      return this.require(c.fail(() => "the signature must accept arbitrary keyword arguments"));
    const reachable = this.openKeywords().filter((param) => !this.isNamedByTarget(param));
    return [source.keywordVariadic, ...reachable].every((taking) =>
      this.require(relateArgument(c, taking, passed, first, this.typeOfVariadic(passed))),
    );
  }

  private leavesNoPositionalOnly(): boolean {
    const positionalOnly = this.source.positional.filter((each) => each.kind === "positional-only");
    const needed = positionalOnly.find(
      (param) =>
        !param.hasDefault &&
        !this.used.has(param) &&
        this.target.keywordOnly.some(({ name }) => name === param.name),
    );
    return needed
      ? this.require(refusesKeyword(this.c, needed, 0))
      : this.noneRequired(positionalOnly);
  }

  private leavesNothingRequired(): boolean {
    return (
      this.isOpen || this.noneRequired([...this.source.positional, ...this.source.keywordOnly])
    );
  }

  private noneRequired(parameters: readonly Parameter[]): boolean {
    const extra = parameters.find((param) => !param.hasDefault && !this.used.has(param));
    if (!extra) return true;
    const name = extra.name === undefined ? "" : ` \`${extra.name}\``;
    return this.require(
      this.c.fail(
        () => `unexpected extra parameter${name}`,
        () => [`${name ? "Parameter" : "The parameter"}${name} must have a default value`],
      ),
    );
  }
}
