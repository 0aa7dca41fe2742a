import { NEVER } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { show } from "../../types/display.js";
import { objectType } from "../../types/known-classes.js";
import type { TupleShape, Type } from "../../types/model.js";
import { isKeyword, type Parameter, paramSpecOf, type Signature } from "../../types/signature.js";
import { isTypeVarTuple } from "../../types/typevars.js";
import type { Comparison } from "../comparison.js";
import { ALWAYS, both, type ConstraintSet, UNSATISFIABLE } from "../constraints/constraint-set.js";
import { relateShapes } from "../tuples.js";
import { inferParamSpec } from "./param-specs.js";
import { type ParameterList, parameterListOf } from "./parameter-list.js";
import {
  isExtra,
  isMissing,
  refusesKeyword,
  relateArgument,
  relateOptionality,
  relatePositionalShape,
} from "./parameter-pairs.js";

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
  // A ParamSpec may have required parameters, which only the same ParamSpec supplies.
  const paramSpec = isOpen ? undefined : paramSpecOf(source);
  if (paramSpec && paramSpec !== paramSpecOf(target)) return UNSATISFIABLE;
  return result === UNSATISFIABLE && isExcused ? ALWAYS : result;
}

class ParameterMatch {
  private readonly source: ParameterList;
  private readonly target: ParameterList;
  private result = ALWAYS;
  /** The source's parameters that one of the target's has been matched with. */
  private readonly used = new Set<Parameter>();
  /** The target's parameters that the source's `*args` takes, and that may also come by keyword. */
  private readonly alsoByKeyword: Parameter[] = [];
  /** For a mismatch of kinds, names or numbers, which says little where a list is not spelled out. */
  private readonly forShape: Comparison;

  /** `isOpen`: the target's `*args` and `**kwargs` stand for whatever else the source needs. */
  constructor(
    private readonly c: Comparison,
    source: Signature,
    private readonly targetSignature: Signature,
    private readonly isOpen: boolean,
  ) {
    this.source = parameterListOf(source);
    this.target = parameterListOf(targetSignature);
    const isVague =
      c.explanation &&
      (source.form === "gradual" ||
        targetSignature.form === "gradual" ||
        paramSpecOf(targetSignature));
    this.forShape = isVague ? c.silent : c;
  }

  run(): ConstraintSet {
    const fits = this.matchPositional() && this.matchKeywords() && this.leavesNothingRequired();
    return fits ? this.result : UNSATISFIABLE;
  }

  private require(condition: ConstraintSet): boolean {
    this.result = both(this.result, condition);
    return this.result !== UNSATISFIABLE;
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
      const [taking, passed] = [source.positional[at], target.positional[at]];
      this.used.add(taking);
      if (!this.require(relatePositionalShape(this.forShape, taking, passed, at))) return false;
      if (!this.require(relateArgument(c, taking, passed, at))) return false;
    }
    if (this.hasUnpackedPart) return this.matchUnpacked(paired);
    for (let at = paired; at < target.positional.length; at++) {
      const passed = target.positional[at];
      if (!source.variadic || !this.require(relateArgument(c, source.variadic, passed, at)))
        return false;
      if (passed.kind === "positional-or-keyword") this.alsoByKeyword.push(passed);
    }

    const passed = target.variadic;
    if (!passed || this.isOpen) return true;
    const leading = source.positional.slice(paired);
    if (!source.variadic || !this.noneRequired(leading)) return false;
    // `*args` may fill these, so a keyword that is passed along with it cannot.
    const isAlsoNamed = (param: Parameter): boolean =>
      isKeyword(param) && target.keywordOnly.some(({ name }) => name === param.name);
    if (leading.some(isAlsoNamed)) return false;
    const type = this.typeOfVariadic(passed);
    return [...leading, source.variadic].every((taking) =>
      this.require(relateArgument(this.forShape, taking, passed, paired, type)),
    );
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
    if (!this.require(relateShapes(c.silent, passed, shapeOf(source, rest), this.isOpen))) {
      if (c.explanation) this.explainUnpacked(paired, rest);
      return false;
    }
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

  private explainUnpacked(paired: number, leading: readonly Parameter[]): void {
    const { c, source, target } = this;
    const { variadic } = source;
    const passed = [
      ...target.positional.slice(paired),
      ...(target.variadic ? [target.variadic] : []),
    ];
    const fitsVariadic = (param: Parameter, at: number): boolean =>
      !variadic || relateArgument(c, variadic, param, paired + at) !== UNSATISFIABLE;
    const extra = leading[0] ?? source.suffix[target.suffix.length];
    if (!leading[0] && !passed.every(fitsVariadic)) return;
    if (extra) isExtra(c, extra);
    else target.suffix.every((param, at) => fitsVariadic(param, passed.length + at));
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
      if (!source.keywordVariadic) return this.require(isMissing(this.forShape, passed, at));
      return this.require(relateArgument(c, source.keywordVariadic, passed, at));
    }
    this.used.add(named);
    return (
      this.require(relateOptionality(this.forShape, named, passed, at)) &&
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
    const { source, target } = this;
    const first = target.positional.length;
    if (!this.isOpen && !this.leavesNoPositionalOnly()) return false;
    for (const [at, passed] of target.keywordOnly.entries()) {
      const named = this.openKeywords().find((param) => param.name === passed.name);
      if (!this.matchKeyword(passed, named, first + at)) return false;
    }
    return (
      this.matchKeywordVariadic() &&
      this.alsoByKeyword.every((passed) => {
        const named = source.keywordOnly.find((param) => param.name === passed.name);
        return this.matchKeyword(passed, named, target.positional.indexOf(passed));
      })
    );
  }

  private matchKeywordVariadic(): boolean {
    const { forShape: c, source, target } = this;
    const passed = target.keywordVariadic;
    if (!passed || this.isOpen) return true;
    if (!source.keywordVariadic)
      return this.require(c.fail(() => "the signature must accept arbitrary keyword arguments"));
    const type = this.typeOfVariadic(passed);
    const reachable = this.openKeywords().filter((param) => !this.isNamedByTarget(param));
    return (
      reachable.every((taking) => this.require(relateArgument(c, taking, taking, 0, type))) &&
      this.require(relateArgument(c, source.keywordVariadic, passed, 0, type))
    );
  }

  private leavesNoPositionalOnly(): boolean {
    const extra = this.source.positional.find(
      (param) => param.kind === "positional-only" && !param.hasDefault && !this.used.has(param),
    );
    if (!extra) return true;
    const passed = this.target.keywordOnly.find(({ name }) => name === extra.name);
    return passed
      ? this.require(refusesKeyword(this.forShape, extra, passed))
      : this.noneRequired([extra]);
  }

  private leavesNothingRequired(): boolean {
    return (
      this.isOpen || this.noneRequired([...this.source.positional, ...this.source.keywordOnly])
    );
  }

  private noneRequired(parameters: readonly Parameter[]): boolean {
    const extra = parameters.find((param) => !param.hasDefault && !this.used.has(param));
    return !extra || this.require(isExtra(this.forShape, extra));
  }
}
