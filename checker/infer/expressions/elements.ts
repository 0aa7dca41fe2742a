import {
  isAssignableTo,
  isDisjointFrom,
  isEquivalentTo,
  isSingleton,
} from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN, UNSOLVED } from "../../types/atoms.js";
import { objectType } from "../../types/known-classes.js";
import { isLiteral } from "../../types/literals.js";
import type { Type } from "../../types/model.js";
import { promote } from "../../types/promote.js";
import { exactTupleOf, homogeneousTuple, tupleOf } from "../../types/tuples.js";
import { mapUnion, membersOf, union } from "../../types/union.js";
import { type ElementContext, hasUnsolved } from "./contexts.js";

/** `[None]` is rarely meant to hold nothing else. */
function widenSingleton(type: Type): Type {
  const shape = exactTupleOf(type);
  if (shape)
    return tupleOf({
      prefix: shape.prefix.map(widenSingleton),
      variable: shape.variable && widenSingleton(shape.variable),
      suffix: shape.suffix.map(widenSingleton),
    });
  return type.kind === "instance" && isSingleton(type) ? union([type, UNKNOWN]) : type;
}

/** An alias of a union gives its members, which other elements may join. */
function spelledOut(type: Type): Type {
  const resolved = resolveAlias(type);
  return resolved.kind === "union" ? resolved : type;
}

function isPlainTupleDisplay(expr: ast.Expr | undefined): boolean {
  return expr?.kind === "Tuple" && expr.elements.every((each) => each.kind !== "Starred");
}

function isUniform(tuple: Type): boolean {
  const elements = exactTupleOf(tuple)?.prefix;
  return !!elements?.every((element) => isEquivalentTo(element, elements[0]));
}

function mayBeTuple(type: Type): boolean {
  return type.kind !== "dynamic" && !isDisjointFrom(type, homogeneousTuple(objectType()));
}

/** Tuples of one element type and several lengths become `tuple[T, ...]`. */
function mergeTupleLengths(type: Type): Type {
  const groups: { element: Type; members: Type[] }[] = [];
  for (const member of membersOf(type)) {
    const element = exactTupleOf(member)?.prefix[0];
    if (!element) continue;
    const group = groups.find((each) => isEquivalentTo(each.element, element));
    if (group) group.members.push(member);
    else groups.push({ element, members: [member] });
  }
  const merged = groups.filter((group) => group.members.length > 1);
  if (merged.length === 0) return type;
  const absorbed = merged.flatMap((group) => group.members);
  return union([
    ...membersOf(type).filter((member) => !absorbed.includes(member)),
    ...merged.map((group) => homogeneousTuple(group.element)),
  ]);
}

/** Gathers the elements of a display into one of its type arguments. */
export class ElementCollector {
  /** The result if there are no elements. */
  fallback: Type = UNKNOWN;
  private readonly types = new Set<Type>();
  /** The elements that come from anything but a tuple display. */
  private readonly others = new Set<Type>();
  private hasTupleDisplay = false;
  /** The context that fixes the argument, without what is still unsolved. */
  private readonly fixed: Type | undefined;

  constructor(
    private readonly context: ElementContext | undefined,
    /** Nothing at all is expected of the display. */
    private readonly isFree: boolean,
  ) {
    const solved = context?.isExact && membersOf(context.type).filter((each) => each !== UNSOLVED);
    if (solved && solved.length > 0 && !solved.some(hasUnsolved))
      this.fixed = membersOf(context.type).includes(UNSOLVED) ? union(solved) : context.type;
  }

  get expected(): Type | undefined {
    return this.context?.type;
  }

  add(type: Type, expr?: ast.Expr): void {
    if (this.fixed && isAssignableTo(type, this.fixed)) return;
    const promoted = this.promote(spelledOut(type));
    this.types.add(promoted);
    if (isPlainTupleDisplay(expr) && isUniform(promoted)) this.hasTupleDisplay = true;
    else this.others.add(promoted);
  }

  /** Adds the keys or values of `**mapping`, which stay gradual under any context. */
  addUnpacked(type: Type): void {
    if (type.kind === "dynamic") this.types.add(type);
    else this.add(type);
  }

  build(): Type {
    const { fixed, context } = this;
    const given = [...this.types];
    if (fixed && fixed === context!.type) return union([resolveAlias(fixed), ...given]);
    const gathered = given.length > 0 ? union(given) : this.fallback;
    if (fixed) return mapUnion(context!.type, (each) => (each === UNSOLVED ? gathered : each));
    // A context that says what belongs here leaves nothing to guess.
    const isGuided = context !== undefined && !hasUnsolved(context.type);
    const isPrecise = isGuided && resolveAlias(context.type).kind !== "dynamic";
    const mergesTuples = this.hasTupleDisplay && !isPrecise && ![...this.others].some(mayBeTuple);
    const merged = mergesTuples ? mergeTupleLengths(gathered) : gathered;
    const widened = this.isFree ? widenSingleton(merged) : merged;
    return widened === gathered || this.fits(widened) ? widened : gathered;
  }

  private fits(type: Type): boolean {
    return !this.context || isAssignableTo(type, this.context.type);
  }

  private promote(type: Type): Type {
    const promoted = promote(type);
    if (promoted === type || this.fits(promoted) || !this.fits(type)) return promoted;
    const members = membersOf(resolveAlias(type));
    return members.length > 1 && !members.every(isLiteral)
      ? union(members.map((member) => this.promote(member)))
      : type;
  }
}
