import { query } from "../query/query.js";
import { resolveAlias } from "./aliases.js";
import { ALWAYS_FALSY, ALWAYS_TRUTHY, NEVER, UNKNOWN } from "./atoms.js";
import { originOf, specializationOf } from "./classes.js";
import { isObject, knownClassOfInstance } from "./known-classes.js";
import { boolLiteral, enumLiteral, isLiteral, strLiteral } from "./literals.js";
import { subclassOf } from "./meta.js";
import type { ClassLiteral, IntersectionType, Type } from "./model.js";
import { semantics } from "./semantics.js";
import { unsimplifiedIntersection } from "./set-types.js";
import { boundsOf } from "./typevars.js";
import { union } from "./union.js";

/** An enum less some members is spelled out as the remaining ones, up to this many. */
const MAX_EXPANDED_ENUM_MEMBERS = 64;

function isBool(type: Type): boolean {
  return knownClassOfInstance(type) === "bool";
}

/** Which `bool` a type singles out, if it does. */
function boolSelectedBy(type: Type): boolean | undefined {
  if (type.kind === "bool-literal") return type.value;
  return type === ALWAYS_TRUTHY ? true : type === ALWAYS_FALSY ? false : undefined;
}

/** `list[Any] & list[int]` is `list[int]`: an invariant argument can only be the one that is known. */
function leavesArgumentsOpen(general: Type, specific: Type): boolean {
  if (general.kind !== "instance" || specific.kind !== "instance") return false;
  const [open, known] = [specializationOf(general.cls), specializationOf(specific.cls)];
  if (!open || !known || open.tuple || open.materialization || known.materialization) return false;
  return (
    originOf(general.cls) === originOf(specific.cls) &&
    open.types.every(
      (type, at) =>
        type === known.types[at] ||
        (type.kind === "dynamic" &&
          semantics.varianceOf(open.context.variables[at]) === "invariant"),
    )
  );
}

/** Whether an intersection that has `kept` is no narrower for also having `candidate`. */
function addsNothing(candidate: Type, kept: Type): boolean {
  return semantics.isRedundantWith(kept, candidate) || leavesArgumentsOpen(candidate, kept);
}

function enumClassOf(type: Type): ClassLiteral | undefined {
  if (type.kind === "newtype") return enumClassOf(resolveAlias(semantics.newTypeBase(type)));
  return type.kind === "instance" ? originOf(type.cls) : undefined;
}

function swapRemove(types: Type[], at: number): void {
  const last = types.pop()!;
  if (at < types.length) types[at] = last;
}

/** One intersection with no unions in it. */
class Conjunction {
  constructor(
    private positive: Type[] = [],
    private negative: Type[] = [],
    public isNever = false,
  ) {}

  /** Takes over a finished intersection, whose members need no comparing with each other. */
  adopt({ positive, negative }: IntersectionType): boolean {
    if (this.isNever || this.positive.length + this.negative.length > 0) return false;
    this.positive = [...positive];
    this.negative = [...negative];
    return true;
  }

  clone(): Conjunction {
    return new Conjunction([...this.positive], [...this.negative], this.isNever);
  }

  addPositive(type: Type): void {
    if (type === NEVER) this.isNever = true;
    if (
      this.isNever ||
      isObject(type) ||
      this.positive.includes(type) ||
      this.addPositiveByTruthiness(type)
    )
      return;
    // A type form that is a class is a subclass of what it denotes.
    const form =
      knownClassOfInstance(type) === "type"
        ? this.positive.find((each) => each.kind === "type-form")
        : undefined;
    if (form) {
      this.positive.splice(this.positive.indexOf(form), 1);
      return this.addPositive(subclassOf(form.argument));
    }
    const narrowedPositives: number[] = [];
    for (const [at, existing] of this.positive.entries()) {
      if (addsNothing(type, existing)) return;
      if (addsNothing(existing, type)) narrowedPositives.push(at);
      else if (semantics.isDisjointFrom(type, existing)) {
        this.isNever = true;
        return;
      }
    }
    for (const at of narrowedPositives.reverse()) swapRemove(this.positive, at);
    for (let at = this.negative.length - 1; at >= 0; at--) {
      if (semantics.isSubtypeOf(type, this.negative[at])) {
        this.isNever = true;
        return;
      }
      if (semantics.isDisjointFrom(this.negative[at], type)) swapRemove(this.negative, at);
    }
    this.positive.push(type);
  }

  /** `bool` and `LiteralString` have a single falsy value, so truthiness becomes a literal. */
  private addPositiveByTruthiness(type: Type): boolean {
    const isTruthiness = type === ALWAYS_TRUTHY || type === ALWAYS_FALSY;
    if (isTruthiness && this.positive.some((each) => each.kind === "literal-string")) {
      if (type === ALWAYS_TRUTHY) this.addNegative(strLiteral(""));
      else this.addPositive(strLiteral(""));
      return true;
    }
    if (isTruthiness && this.positive.some(isBool)) {
      this.addPositive(boolLiteral(type === ALWAYS_TRUTHY));
      return true;
    }
    if (type.kind !== "literal-string" && !isBool(type)) return false;
    for (const side of [this.positive, this.negative]) {
      const at = side.findIndex(
        (each) =>
          boolSelectedBy(each) !== undefined && (isBool(type) || each.kind !== "bool-literal"),
      );
      if (at < 0 || (side === this.positive && side[at].kind === "bool-literal")) continue;
      const selector = side[at];
      const isPositive = side === this.positive;
      swapRemove(side, at);
      this.addPositive(type);
      if (isPositive) this.addPositive(selector);
      else this.addNegative(selector);
      return true;
    }
    return false;
  }

  addNegative(type: Type): void {
    if (isObject(type)) this.isNever = true;
    if (this.isNever || type === NEVER) return;
    // The negation of a dynamic type is just as dynamic.
    if (type.kind === "dynamic") return this.addPositive(type);
    const selected = boolSelectedBy(type);
    if (selected !== undefined && this.positive.some(isBool))
      return this.addPositive(boolLiteral(!selected));
    if (
      selected !== undefined &&
      type.kind !== "bool-literal" &&
      this.positive.some((each) => each.kind === "literal-string")
    ) {
      return selected ? this.addPositive(strLiteral("")) : this.addNegative(strLiteral(""));
    }
    const covered: number[] = [];
    for (const [at, existing] of this.negative.entries()) {
      if (existing === type) return;
      if (isLiteral(existing) && isLiteral(type) && existing.value !== type.value) continue;
      if (semantics.isRedundantWith(existing, type)) covered.push(at);
      if (semantics.isSubtypeOf(type, existing)) return;
    }
    for (const at of covered.reverse()) swapRemove(this.negative, at);
    for (const existing of this.positive) {
      if (semantics.isSubtypeOf(existing, type)) this.isNever = true;
      if (this.isNever || semantics.isDisjointFrom(existing, type)) return;
    }
    this.negative.push(type);
  }

  build(): Type {
    if (!this.isNever && this.negative.length > 0) this.resolveConstrainedTypeVars();
    if (this.isNever) return NEVER;
    return this.remainingEnumMembers() ?? unsimplifiedIntersection(this.positive, this.negative);
  }

  /** With `T: (int, str)`, `T & ~int` is `T & str`. */
  private resolveConstrainedTypeVars(): void {
    for (const type of [...this.positive]) {
      const constraints = type.kind === "typevar" && boundsOf(type).constraints;
      if (!constraints) continue;
      const left = constraints.filter(
        (constraint) =>
          !this.negative.some((excluded) => semantics.isSubtypeOf(constraint, excluded)),
      );
      if (left.length === 0) this.isNever = true;
      else if (left.length === 1 && left[0].kind !== "union") this.addPositive(left[0]);
    }
  }

  private remainingEnumMembers(): Type | undefined {
    if (!this.negative.some((type) => type.kind === "enum-literal")) return undefined;
    for (const type of this.positive) {
      const cls = enumClassOf(type);
      const members = cls && semantics.exhaustiveEnumMembers(cls);
      if (!members) continue;
      const excluded = new Set(
        this.negative.map((each) =>
          each.kind === "enum-literal" && each.cls === cls ? each.value : undefined,
        ),
      );
      const left = members.filter((member) => !excluded.has(member));
      if (left.length === 0) return NEVER;
      const rest = this.positive.filter((each) => each !== type || each.kind === "newtype");
      if (left.length > (rest.length > 0 ? 1 : MAX_EXPANDED_ENUM_MEMBERS)) continue;
      const others = this.negative.filter((each) => each.kind !== "enum-literal");
      return union(
        left.map((member) => {
          const literal = enumLiteral(cls, member);
          const positive =
            type.kind === "newtype"
              ? [...rest, literal]
              : this.positive.map((each) => (each === type ? literal : each));
          return intersection(positive, others);
        }),
      );
    }
    return undefined;
  }
}

/** Builds an intersection, distributing over unions so that the result is a union of intersections. */
export class IntersectionBuilder {
  constructor(private alternatives: Conjunction[] = [new Conjunction()]) {}

  addPositive(added: Type): this {
    const type = resolveAlias(added);
    if (type.kind === "union") {
      this.branch(type.members.map((member) => (branch) => branch.addPositive(member)));
    } else if (type.kind === "intersection") {
      if (this.alternatives.length === 1 && this.alternatives[0].adopt(type)) return this;
      for (const member of type.positive) this.addPositive(member);
      for (const member of type.negative) this.addNegative(member);
    } else for (const alternative of this.alternatives) alternative.addPositive(type);
    return this;
  }

  addNegative(added: Type): this {
    const type = resolveAlias(added);
    if (type.kind === "union") {
      for (const member of type.members) this.addNegative(member);
    } else if (type.kind === "intersection") {
      this.branch([
        ...type.positive.map(
          (member) => (branch: IntersectionBuilder) => branch.addNegative(member),
        ),
        ...type.negative.map(
          (member) => (branch: IntersectionBuilder) => branch.addPositive(member),
        ),
      ]);
    } else for (const alternative of this.alternatives) alternative.addNegative(type);
    return this;
  }

  build(): Type {
    return union(this.alternatives.map((alternative) => alternative.build()));
  }

  private branch(choices: readonly ((branch: IntersectionBuilder) => IntersectionBuilder)[]): void {
    this.alternatives = choices
      .flatMap(
        (choose) =>
          choose(new IntersectionBuilder(this.alternatives.map((each) => each.clone())))
            .alternatives,
      )
      .filter((alternative) => !alternative.isNever);
  }
}

export function intersection(positive: readonly Type[], negative: readonly Type[] = []): Type {
  const builder = new IntersectionBuilder();
  for (const type of positive) builder.addPositive(type);
  for (const type of negative) builder.addNegative(type);
  return builder.build();
}

export const negate: (type: Type) => Type = query((type: Type) => intersection([], [type]), {
  initial: () => UNKNOWN,
});
