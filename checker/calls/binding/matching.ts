import { isAssignableTo } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { indexOfVariable } from "../../types/generics.js";
import { knownInstance } from "../../types/known-classes.js";
import type { TupleShape, Type } from "../../types/model.js";
import {
  isKeyword,
  isPositional,
  isVariadic,
  type Parameter,
  paramSpecOf,
  type Signature,
} from "../../types/signature.js";
import {
  exactTupleOf,
  homogeneousShape,
  minimumLengthOf,
  variableElementOf,
} from "../../types/tuples.js";
import { isTypeVarTuple } from "../../types/typevars.js";
import { union } from "../../types/union.js";
import type { Argument } from "../arguments.js";
import type { BindingError } from "./errors.js";
import { keywordSpreadOf, spreadOf } from "./unpacking.js";

/** One value passed to one parameter. An unpacked argument supplies several. */
export interface Slot {
  readonly arg: Argument;
  readonly parameterIndex: number;
  /** The type of this one of an unpacked argument's values. */
  readonly element: Type | undefined;
  /** The name under which it is passed, if any. */
  readonly keyword: string | undefined;
  /** `repeated` stands for any number of values; `hidden` for those that an open TypedDict may hold. */
  readonly count: "one" | "repeated" | "hidden";
  /** The type that it must have: the parameter's, or an element of `*args: *tuple[...]`. */
  formal: Type;
}

export interface Matching {
  readonly slots: readonly Slot[];
  /** Errors of arity and naming. Types are checked later. */
  readonly errors: readonly BindingError[];
  /** Errors that do not rule an overload out before its types are checked. */
  readonly lateErrors: readonly BindingError[];
  /** An argument of unknown length goes to a variadic parameter. */
  readonly feedsVariadic: boolean;
}

export function matchArguments(signature: Signature, args: readonly Argument[]): Matching {
  return new Matcher(signature, args).run();
}

class Matcher implements Matching {
  readonly slots: Slot[] = [];
  readonly errors: BindingError[] = [];
  readonly lateErrors: BindingError[] = [];
  feedsVariadic = false;
  private readonly parameters: readonly Parameter[];
  /** For each parameter: unfilled, perhaps filled by an unpacked argument, or surely filled. */
  private readonly filled: (undefined | "perhaps" | "surely")[] = [];
  private next = 0;
  private provided = 0;
  private firstExcess: Argument | undefined = undefined;

  constructor(
    private readonly signature: Signature,
    private readonly args: readonly Argument[],
  ) {
    this.parameters = signature.parameters;
  }

  run(): Matching {
    const { args } = this;
    let hasKeywords = false;
    for (let at = 0; at < args.length; at++) {
      const arg = args[at];
      if (arg.kind === "positional") this.positional(arg, undefined);
      else if (arg.kind === "starred") this.starred(arg);
      else hasKeywords = true;
    }
    if (hasKeywords) this.keywords();
    if (this.firstExcess)
      this.tooMany(this.firstExcess, this.parameters.filter(isPositional).length);
    this.checkMissing();
    if (this.signature.form === "top") this.lateErrors.push({ kind: "top-callable" });
    return this;
  }

  private keywords(): void {
    const { args } = this;
    for (const arg of args) if (arg.kind === "keyword") this.keyword(arg, arg.name!, undefined);
    for (const arg of args) if (arg.kind === "double-starred") this.doubleStarred(arg);
  }

  private tooMany(arg: Argument, expected: number): void {
    this.errors.push({ kind: "too-many", arg, expected, provided: this.provided });
  }

  private assign(
    arg: Argument,
    parameterIndex: number,
    element: Type | undefined,
    keyword: string | undefined,
    count: Slot["count"] = "one",
  ): void {
    const formal = this.parameters[parameterIndex].type;
    this.slots.push({ arg, parameterIndex, element, keyword, count, formal });
    this.filled[parameterIndex] = "surely";
  }

  private positional(arg: Argument, element: Type | undefined): void {
    this.provided++;
    const param: Parameter | undefined = this.parameters[this.next];
    if (param && isPositional(param)) this.assign(arg, this.next++, element, undefined);
    else if (param?.kind === "variadic") this.assign(arg, this.next, element, undefined);
    else this.firstExcess ??= arg;
  }

  /** The positional parameters that are left, up to the first that a keyword argument names. */
  private openPositions(): number {
    let count = 0;
    for (let at = this.next; at < this.parameters.length; at++, count++) {
      const param = this.parameters[at];
      if (!isPositional(param)) break;
      const isNamed = this.args.some((arg) => arg.kind === "keyword" && arg.name === param.name);
      if (isNamed && param.kind === "positional-or-keyword") break;
    }
    return count;
  }

  private starred(arg: Argument): void {
    const later = this.args.slice(this.args.indexOf(arg) + 1);
    const isLast = !later.some((each) => each.kind === "positional" || each.kind === "starred");
    const { shape, optional } = spreadOf(arg.type, isLast);
    for (const element of shape.prefix) this.positional(arg, element);
    for (const [index, element] of optional.entries()) {
      const at = this.next;
      if (this.parameters[at]?.kind === "variadic" && this.parameters[at].unpacked) {
        const rest = [...optional.slice(index), ...(shape.variable ? [shape.variable] : [])];
        return this.repeated(arg, homogeneousShape(union(rest)));
      }
      if (shape.variable && !this.openPositions() && this.parameters[at]?.kind !== "variadic")
        break;
      this.positional(arg, element);
      const isRequired = at < this.next && !this.parameters[at].hasDefault;
      if (isRequired && !shape.variable) this.filled[at] = undefined;
    }
    if (shape.variable) this.repeated(arg, shape);
  }

  /** The part of unknown length fills every position that it can. */
  private repeated(arg: Argument, shape: TupleShape): void {
    const element = variableElementOf(shape)!;
    const open = this.openPositions();
    const hasVariadic = this.parameters[this.next + open]?.kind === "variadic";
    const reserved = hasVariadic || open <= shape.suffix.length ? 0 : shape.suffix.length;
    for (let count = open - reserved; count > 0; count--) this.positional(arg, element);
    if (hasVariadic) {
      const isPacked = this.parameters[this.next].unpacked;
      this.assign(arg, this.next, isPacked ? shape.variable : element, undefined, "repeated");
      this.feedsVariadic = true;
    }
    const placed = hasVariadic || reserved > 0 ? 0 : open;
    for (const type of shape.suffix.slice(placed)) this.positional(arg, type);
  }

  private keywordVariadicIndex(): number {
    const last = this.parameters.length - 1;
    return this.parameters[last]?.kind === "keyword-variadic" ? last : -1;
  }

  private keyword(arg: Argument, name: string, element: Type | undefined): void {
    const { parameters } = this;
    let index = parameters.findIndex((param) => param.name === name && isKeyword(param));
    // A keyword that is written twice is a syntax error, and is reported as that.
    const isRepeated = (slot: Slot): boolean => arg.kind === "keyword" && slot.arg.name === name;
    if (index >= 0 && this.filled[index] === "surely" && !this.slots.some(isRepeated))
      this.errors.push({ kind: "already-assigned", arg, parameter: parameters[index] });
    if (index < 0) index = this.keywordVariadicIndex();
    if (index >= 0) return this.assign(arg, index, element, name);
    index = parameters.findIndex((param) => param.name === name && isPositional(param));
    if (index < 0) this.errors.push({ kind: "unknown-name", arg, name });
    else {
      this.errors.push({ kind: "positional-only", arg, parameter: parameters[index] });
      this.filled[index] ??= "perhaps";
    }
  }

  private doubleStarred(arg: Argument): void {
    const { known, rest, isRestHidden, hasDeclaredExtras, key } = keywordSpreadOf(arg.type);
    const hasWrongKeys = key !== undefined && !isAssignableTo(key, knownInstance("str"));
    if (hasWrongKeys) this.lateErrors.push({ kind: "wrong-key", arg, actual: key });
    for (const [name, { type }] of known) this.keyword(arg, name, type);
    if (!rest) return;
    const isForwarding = rest.kind === "typevar" && rest.component !== undefined;
    if (!isRestHidden && !(isForwarding && paramSpecOf(this.signature))) {
      this.parameters.forEach((param, at) => {
        if (!isKeyword(param) || this.filled[at] === "surely") return;
        if (!hasWrongKeys) this.assign(arg, at, arg.items?.get(param.name!) ?? rest, param.name);
        this.filled[at] = "perhaps";
      });
    }
    const variadic = this.keywordVariadicIndex();
    if (variadic < 0) {
      if (hasDeclaredExtras) this.errors.push({ kind: "unknown-name", arg, name: undefined });
      return;
    }
    this.assign(arg, variadic, rest, undefined, isRestHidden ? "hidden" : "repeated");
    this.feedsVariadic ||= !isRestHidden;
  }

  private checkMissing(): void {
    const { context } = this.signature;
    const paramSpec = paramSpecOf(this.signature);
    // A ParamSpec that the call does not solve could stand for any parameters.
    const rigid =
      paramSpec && !(context && indexOfVariable(context, paramSpec) >= 0) ? paramSpec : undefined;
    let missing: Parameter[] | undefined;
    this.parameters.forEach((param, at) => {
      const isMissing = isVariadic(param)
        ? param.kind === "variadic" && param.unpacked
          ? !this.distribute(param, at)
          : rigid && !this.filled[at]
        : !param.hasDefault && !this.filled[at];
      if (isMissing) (missing ??= []).push(param);
    });
    if (!missing) return;
    const isForwardingMissing = missing.some(isVariadic);
    this.errors.push({
      kind: "missing",
      parameters: missing,
      paramSpec: isForwardingMissing ? rigid : undefined,
    });
  }

  /** Gives each value of `*args: *tuple[...]` its element type. False if there are too few. */
  private distribute(param: Parameter, index: number): boolean {
    const slots = this.slots.filter((slot) => slot.parameterIndex === index);
    const declared = resolveAlias(param.type);
    const shape = isTypeVarTuple(declared)
      ? { prefix: [], variable: declared, suffix: [] }
      : exactTupleOf(declared);
    for (const slot of slots) slot.formal = UNKNOWN;
    if (!shape) return true;
    const singles = slots.filter((slot) => slot.count === "one");
    const isOpen = singles.length < slots.length;
    const minimum = minimumLengthOf(shape);
    if (!shape.variable && singles.length > minimum) {
      this.tooMany(singles[minimum].arg, index + minimum);
      return true;
    }
    if (!isOpen && singles.length < minimum) return false;

    let front = 0;
    let back = slots.length;
    const unplaced: Type[] = [];
    for (const type of shape.prefix) {
      if (slots[front]?.count === "one") slots[front++].formal = type;
      else unplaced.push(type);
    }
    const tail = shape.variable ? [...shape.suffix] : unplaced.splice(0);
    for (const type of tail.reverse()) {
      if (back > front && slots[back - 1].count === "one") slots[--back].formal = type;
      else unplaced.push(type);
    }
    const middle = slots.slice(front, back);
    for (const slot of middle) slot.formal = shape.variable ?? UNKNOWN;
    const repeated = middle.find((slot) => slot.count === "repeated");
    for (const formal of repeated ? new Set(unplaced) : []) {
      const element = variableElementOf({ prefix: [], variable: repeated!.element, suffix: [] });
      this.slots.push({ ...repeated!, element, formal, count: "one" });
    }
    return true;
  }
}
